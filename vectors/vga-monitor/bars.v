// The design behind the dumps in this folder: color bars in a white border, 640x480 at 60 Hz.
//
//   iverilog bars.v                     && vvp a.out && gzip -9n <dump.vcd >good.vcd.gz
//   iverilog -Ptb.LAST_X=800 bars.v     && vvp a.out && gzip -9n <dump.vcd >long-line.vcd.gz
//   iverilog -Ptb.COLOR_DELAY=2 bars.v  && vvp a.out && gzip -9n <dump.vcd >late-color.vcd.gz
//   iverilog -Ptb.LINES=300 bars.v      && vvp a.out && gzip -9n <dump.vcd >too-short.vcd.gz
`timescale 1ns / 1ps
module tb;
  parameter LAST_X = 799, COLOR_DELAY = 0, LINES = 540;

  reg clk = 0;
  always #19.861 clk = !clk;

  reg [9:0] x = 0, y = 485;
  wire border = x == 0 || x == 639 || y == 0 || y == 479;
  wire [2:0] bar = 7 - x / 80;
  wire [1:0] level = 3 - y / 160;
  wire [5:0] color = border ? 6'h3f : {level & {2{bar[1]}}, level & {2{bar[2]}}, level & {2{bar[0]}}};

  reg hsync, vsync;
  reg [17:0] stages = 0;
  wire [5:0] rgb = stages[6 * COLOR_DELAY +: 6];
  always @(posedge clk) begin
    x <= x == LAST_X ? 0 : x + 1;
    if (x == LAST_X) y <= y == 524 ? 0 : y + 1;
    hsync <= !(x >= 656 && x < 752);
    vsync <= !(y >= 490 && y < 492);
    stages <= {stages[11:0], x < 640 && y < 480 ? color : 6'h00};
  end

  initial begin
    $dumpfile("dump.vcd");
    $dumpvars(0, hsync, vsync, rgb);
    repeat (LINES * (LAST_X + 1)) @(posedge clk);
    $finish;
  end
endmodule
