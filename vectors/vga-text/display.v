// The design behind the dumps in this folder: the one in docs/check-your-design.md, with a bench.
// The memories come from `rasterlab export dump.yaml --filter "is the model" --out bench`.
//
//   iverilog display.v                  && vvp a.out && gzip -9n <dump.vcd >hello.vcd.gz
//   iverilog -Ptb.LINES=60 display.v    && vvp a.out && gzip -9n <dump.vcd >hello-top.vcd.gz
`timescale 1ns / 1ns
module display (input clk, rst_n, output hs, vs, output reg [11:0] rgb);
  reg [7:0] text [0:2559], font [0:1535];
  initial begin
    $readmemh("bench/text.mem", text);
    $readmemh("bench/font.mem", font);
  end

  reg [9:0] h, v;
  always @(posedge clk)
    if (!rst_n) {h, v} <= 0;
    else if (h != 799) h <= h + 1;
    else {h, v} <= {10'd0, v == 524 ? 10'd0 : v + 10'd1};
  assign hs = h >= 96, vs = v >= 2;

  wire [9:0] x = h - 143, y = v - 35;
  wire [6:0] code = text[80 * y[8:4] + x[9:3]];
  wire [7:0] dots = code < 32 ? 0 : font[16 * (code - 32) + y[3:0]];
  always @(posedge clk) rgb <= {12{x < 640 && y < 480 && dots[~x[2:0]]}};
endmodule

module tb;
  parameter LINES = 532;

  reg clk = 0, rst_n = 0;
  always #20 clk = !clk;
  display dut (.clk(clk), .rst_n(rst_n));
  initial begin
    $dumpfile("dump.vcd");
    $dumpvars(0, dut.hs, dut.vs, dut.rgb);
    #1000 rst_n = 1;
    #(32_000 * LINES) $finish;
  end
endmodule
