-- The triangle machine, from its manual page, with the corrected line counter.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, work.memories.all;

entity triangle_machine is
  port (
    reset, cpu_clk, pixel_clk : in std_logic;
    pc : out std_logic_vector(9 downto 0);
    a, b : out std_logic_vector(31 downto 0);
    hsync, vsync : out std_logic;
    red, green, blue : out std_logic_vector(3 downto 0));
end;

architecture plain of triangle_machine is
  subtype word is unsigned(31 downto 0);
  constant rom : words := load("program.mem", 1024, 40);
begin
  process (cpu_clk, pixel_clk)
    type levels is array (0 to 32767) of natural;
    variable image : levels;
    variable ram : words(0 to 1023)(word'range) := load("memory.mem", 1024, 32);
    variable ra, rb, x : word;
    variable here, after_it, h, v, level : natural;
    variable execute : boolean;
    function low(value : word) return natural is
    begin return to_integer(value(9 downto 0)); end;
    function flag(holds : boolean) return word is
    begin return to_unsigned(boolean'pos(holds), 32); end;
  begin
    if rising_edge(cpu_clk) then
      if reset then
        here := 0; ra := (others => '0'); rb := ra; execute := true;
      elsif execute then
        x := rom(here)(34 downto 3);
        after_it := (here + 1) mod 1024;
        case to_integer(rom(here)(39 downto 35)) is
          when 2 => ra := ram(low(x));
          when 3 => rb := ram(low(x));
          when 4 => ra := ram(low(rb));
          when 5 => ram(low(x)) := ra;
          when 6 => ram(low(x)) := rb;
          when 7 => ram(low(rb)) := ra;
          when 8 => image(to_integer(rb(14 downto 0))) := to_integer(ra(3 downto 0));
          when 9 => rb := ra;
          when 10 => after_it := low(x);
          when 11 => after_it := low(ra);
          when 12 => if ra /= 0 then after_it := low(x); end if;
          when 13 => if ra = 0 then after_it := low(x); end if;
          when 14 => ra := flag(ra < rb);
          when 15 => ra := flag(ra = rb);
          when 16 => ra := flag(ra > rb);
          when 17 => ra := ra + rb;
          when 18 => ra := ra + 1;
          when 19 => ra := ra - 1;
          when 20 => ra := ra - rb;
          when 21 => ra := ra or rb;
          when 22 => ra := ra and rb;
          when 23 => ra := ra xor rb;
          when 24 => ra := not ra;
          when 25 => ra := flag(false) when x > 21 else shift_left(ra, low(x));
          when 26 => ra := flag(false) when x > 21 else shift_right(ra, low(x));
          when 27 => after_it := here;
          when others => null;
        end case;
        here := after_it;
      end if;
      execute := not execute;
      pc <= std_logic_vector(to_unsigned(here, 10));
      a <= std_logic_vector(ra);
      b <= std_logic_vector(rb);
    end if;
    if rising_edge(pixel_clk) then
      h := (h + 1) mod 800;
      if h = 16 then v := (v + 1) mod 521; end if;
      if reset then h := 0; v := 0; end if;
      level := image(160 * ((v - 41) / 4) + (h - 160) / 4) when h >= 160 and v >= 41 else 0;
      hsync <= '1' when h < 16 or h > 111 else '0';
      vsync <= '1' when v < 10 or v > 11 else '0';
      green <= std_logic_vector(to_unsigned(level, 4));
    end if;
  end process;
  red <= "0000";
  blue <= green;
end;
