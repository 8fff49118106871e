// The corrected text controller in another shape: one RAM, no pipeline, short port names.
module text (
  input bus_clk, pixel_clk, rst_n, select, read,
  input [31:0] address, data,
  output ack,
  output [31:0] result,
  output hs, vs, de,
  output [11:0] rgb
);
  reg [7:0] ram [0:4095];
  integer i;
  initial for (i = 0; i < 4096; i = i + 1) ram[i] = 0;

  reg [1:0] cycle;
  assign ack = cycle == 3;
  assign result = ack && read ? {4{ram[address[11:0]]}} : 0;
  always @(posedge bus_clk) begin
    cycle <= rst_n && select && address[31:12] == 20'hfeff1 ? cycle + 1 : 0;
    if (cycle == 1 && !read) ram[address[11:0]] <= data[7:0];
  end

  reg [9:0] h, v;
  always @(posedge pixel_clk)
    if (!rst_n) {h, v} <= 0;
    else if (h != 799) h <= h + 1;
    else {h, v} <= {10'd0, v == 524 ? 10'd0 : v + 10'd1};

  wire [9:0] x = h - 144, y = v - 35;
  wire [6:0] code = ram[80 * y[8:4] + x[9:3]];
  wire [7:0] dots = ram['ha00 + 16 * (code < 32 ? code : code - 32) + y[3:0]];
  assign hs = h >= 96, vs = v >= 2, de = x < 640 && y < 480;
  assign rgb = {12{de && dots[~x[2:0]]}};
endmodule
