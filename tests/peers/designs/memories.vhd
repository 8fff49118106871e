-- Loads a $readmemh file of one word a line, as rasterlab writes them.
library ieee;
use ieee.std_logic_1164.all, ieee.numeric_std.all, std.textio.all;

package memories is
  type words is array (natural range <>) of unsigned;
  impure function load(name : string; depth, width : natural) return words;
end;

package body memories is
  impure function load(name : string; depth, width : natural) return words is
    file source : text open read_mode is name;
    variable row : line;
    variable memory : words(0 to depth - 1)(width - 1 downto 0);
  begin
    for at in memory'range loop
      loop
        readline(source, row);
        exit when row(1) /= '/';
      end loop;
      hread(row, memory(at));
    end loop;
    return memory;
  end;
end;
