-- A slow Group 4 decoder for rows of up to 4096 pixels. It paints a row, then sends it.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.memories.all;

entity fax_decoder is
  port (
    clk, reset, in_valid, out_ready : in std_logic;
    columns, rows : in std_logic_vector(15 downto 0);
    in_data : in std_logic_vector(7 downto 0);
    in_ready, out_valid, out_pixel : out std_logic);
end;

architecture plain of fax_decoder is
begin
  process
    variable modes : words(0 to 127)(7 downto 0) := load("modes.mem", 128, 8);
    variable runs : words(0 to 16383)(15 downto 0) := load("runs.mem", 16384, 16);
    variable window : unsigned(23 downto 0) := (others => '0');
    variable above, row : std_logic_vector(0 to 4097) := (others => '0'); -- pixel x is at x + 1
    variable color : std_logic;
    variable have, a0, b1, width, value : natural;

    -- Reads the code word that a table's entry describes into `value`.
    procedure take(entry : unsigned) is
    begin
      value := to_integer(entry) / 16;
      window := shift_left(window, to_integer(entry) mod 16);
      have := have - to_integer(entry) mod 16;
    end;

    procedure fill is
    begin
      while have < 13 loop
        in_ready <= '1';
        wait until rising_edge(clk) and in_valid = '1';
        in_ready <= '0';
        window(23 - have downto 16 - have) := unsigned(in_data);
        have := have + 8;
      end loop;
    end;

    impure function change(past : natural; into : std_logic) return natural is
    begin
      for at in past + 1 to width loop
        if above(at) = into and above(at - 1) /= into then return at; end if;
      end loop;
      return width + 1;
    end;

    procedure paint(stop : natural) is
    begin
      row(maximum(a0, 1) to stop - 1) := (others => color);
      a0 := stop;
    end;
  begin
    in_ready <= '0';
    out_valid <= '0';
    wait until rising_edge(clk) and reset = '0';
    width := to_integer(unsigned(columns));
    for y in 1 to to_integer(unsigned(rows)) loop
      a0 := 0;
      color := '0';
      while a0 <= width loop
        fill;
        take(modes(to_integer(window(23 downto 17))));
        b1 := change(a0, not color);
        if value = 8 then
          paint(change(b1, color));
        elsif value = 7 then
          for half in 1 to 2 loop
            loop
              fill;
              take(runs(to_integer(color & window(23 downto 11))));
              paint(maximum(a0, 1) + value);
              exit when value < 64;
            end loop;
            color := not color;
          end loop;
        else
          paint(b1 + value - 3);
          color := not color;
        end if;
      end loop;
      for x in 1 to width loop
        out_valid <= '1';
        out_pixel <= row(x);
        wait until rising_edge(clk) and out_ready = '1';
      end loop;
      out_valid <= '0';
      above := row;
    end loop;
    wait;
  end process;
end;
