// A slow Group 4 decoder for rows of up to 4096 pixels. It paints a row, then sends it.
module fax_decoder (
  input clk, reset,
  input [15:0] columns, rows,
  input [7:0] in_data,
  input in_valid, out_ready,
  output in_ready, out_valid, out_pixel
);
  reg [7:0] modes [0:127];
  reg [15:0] runs [0:16383];
  initial begin
    $readmemh("modes.mem", modes);
    $readmemh("runs.mem", runs);
  end

  // The next code word starts at the top of `window`. Pixel x is bit x + 1 of a row.
  reg [23:0] window;
  reg [4097:0] above, row;
  reg color;
  integer have, a0, b1, runs_left, x, y;
  assign in_ready = have < 13;
  assign out_valid = a0 > columns && runs_left == 0 && y < rows, out_pixel = row[x];
  wire [3:0] mode = modes[window[23:17]][7:4];
  wire [11:0] run = runs[{color, window[23:11]}][15:4];
  wire [3:0] length = runs_left ? runs[{color, window[23:11]}][3:0] : modes[window[23:17]][3:0];

  function integer change(input integer after, input to);
    integer at;
    begin
      at = after + 1;
      while (at <= columns && !(above[at] == to && above[at - 1] != to)) at = at + 1;
      change = at > columns ? columns + 1 : at;
    end
  endfunction

  task paint(input integer to);
    integer at;
    begin
      for (at = a0 ? a0 : 1; at < to; at = at + 1) row[at] <= color;
      a0 <= to;
    end
  endtask

  always @(posedge clk)
    if (reset) begin
      {window, above, row, color, have, a0, runs_left, y} <= 0;
      x <= 1;
    end else if (in_ready && in_valid || out_valid) begin
      if (in_ready && in_valid) {window, have} <= {window | 24'd0 + in_data << 16 - have, have + 32'd8};
      if (out_valid && out_ready) x <= x + 1;
      if (out_valid && out_ready && x == columns) begin
        {above, color, a0} <= {row, 33'd0};
        x <= 1;
        y <= y + 1;
      end
    end else if (!in_ready && y < rows) begin
      window <= window << length;
      have <= have - length;
      b1 = change(a0, !color);
      if (runs_left) begin
        paint((a0 ? a0 : 1) + run);
        if (run < 64) {color, runs_left} <= {!color, runs_left - 32'd1};
      end else if (mode == 7) runs_left <= 2;
      else if (mode == 8) paint(change(b1, color));
      else begin
        paint(b1 + mode - 3);
        color <= !color;
      end
    end
endmodule
