// A white outline at VESA's 800x600 at 60 Hz, with a data enable. Beside each good pin is a flawed
// one, which box.yaml plugs in instead.
//
//   iverilog box.v                                && vvp a.out && gzip -9n <dump.vcd >box.vcd.gz
//   iverilog -Ptb.HEIGHT=40 -Ptb.LINGER=5e6 box.v && vvp a.out && gzip -9n <dump.vcd >stopped.vcd.gz
`timescale 1ns / 100ps
module tb;
  parameter HEIGHT = 600, LINGER = 0; // the dump goes on for LINGER ns after the clock stops

  reg clk = 0;
  reg [10:0] x = 0, y = HEIGHT - 1;
  wire active = x < 800 && y < HEIGHT;
  wire outline = active && (x == 0 || x == 799 || y == 0 || y == HEIGHT - 1);

  reg hsync, vsync, de, video, spiked, narrow, early, floating;
  always @(posedge clk) begin
    x <= x == 1055 ? 0 : x + 1;
    if (x == 1055) y <= y == HEIGHT + 27 ? 0 : y + 1;
    hsync <= x >= 840 && x < 968;
    vsync <= y >= HEIGHT + 1 && y < HEIGHT + 5;
    de <= active;
    video <= outline;

    spiked <= x >= 840 && x < 968 || x == 300 && y == 20;
    narrow <= active && x != 799;
    early <= outline || x == 1053 && y == 19;
    floating <= x == 300 && y == 20 ? 1'bz : outline;
  end

  initial begin
    $dumpfile("dump.vcd");
    $dumpvars(0, hsync, vsync, de, video, spiked, narrow, early, floating);
    repeat (2 * 1056 * (HEIGHT + 38)) #12.5 clk = !clk;
    #(LINGER) $finish;
  end
endmodule
