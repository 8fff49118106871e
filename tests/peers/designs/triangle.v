// The triangle machine, from its manual page, with the corrected line counter.
module triangle_machine (
  input reset, cpu_clk, pixel_clk,
  output reg [9:0] pc,
  output reg [31:0] a, b,
  output hsync, vsync,
  output [3:0] red, green, blue
);
  reg [39:0] rom [0:1023];
  reg [31:0] ram [0:1023];
  reg [3:0] image [0:32767];
  integer i;
  initial begin
    $readmemh("program.mem", rom);
    $readmemh("memory.mem", ram);
    for (i = 0; i < 32768; i = i + 1) image[i] = 0;
  end

  reg execute;
  wire [4:0] op = rom[pc][39:35];
  wire [31:0] x = rom[pc][34:3];
  always @(posedge cpu_clk)
    if (reset) {pc, a, b, execute} <= 0;
    else if (!execute) execute <= 1;
    else begin
      execute <= 0;
      pc <= pc + 1;
      case (op)
        2: a <= ram[x[9:0]];
        3: b <= ram[x[9:0]];
        4: a <= ram[b[9:0]];
        5: ram[x[9:0]] <= a;
        6: ram[x[9:0]] <= b;
        7: ram[b[9:0]] <= a;
        8: image[b[14:0]] <= a[3:0];
        9: b <= a;
        10: pc <= x;
        11: pc <= a;
        12: if (a != 0) pc <= x;
        13: if (a == 0) pc <= x;
        14: a <= a < b;
        15: a <= a == b;
        16: a <= a > b;
        17: a <= a + b;
        18: a <= a + 1;
        19: a <= a - 1;
        20: a <= a - b;
        21: a <= a | b;
        22: a <= a & b;
        23: a <= a ^ b;
        24: a <= ~a;
        25: a <= x > 21 ? 0 : a << x;
        26: a <= x > 21 ? 0 : a >> x;
        27: pc <= pc;
      endcase
    end

  reg [9:0] h, v;
  always @(posedge pixel_clk)
    if (reset) {h, v} <= 0;
    else begin
      h <= h == 799 ? 0 : h + 1;
      if (h == 15) v <= v == 520 ? 0 : v + 1;
    end
  assign hsync = h < 16 || h > 111, vsync = v < 10 || v > 11;
  assign green = h >= 160 && v >= 41 ? image[160 * ((v - 41) >> 2) + ((h - 160) >> 2)] : 0;
  assign red = 0, blue = green;
endmodule
