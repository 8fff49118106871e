// A GHDL bench around the slides' VHDL, with a bus master of its own that reads a list of transfers.
import { join } from "node:path";
import type { OpbTransfer } from "../../lib/buses/opb.ts";
import { hex } from "../../lib/signal/hex.ts";
import { runProgram, shared } from "../support.ts";

const FLAGS = ["--std=08", "-fsynopsys", "-fexplicit"];

const bench = (clocks: number) => `
library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity tb is end;
architecture sim of tb is
  signal opb_clk, pixel_clock, opb_select, opb_rnw, vga_xferack : std_logic := '0';
  signal opb_rst : std_logic := '1';
  signal opb_abus, opb_dbus, vga_dbus : std_logic_vector(31 downto 0) := (others => '0');
  signal vidout_red, vidout_green, vidout_blue : std_logic_vector(9 downto 0);
  signal vidout_blank_n, vidout_hsync_n, vidout_vsync_n : std_logic;
begin
  dut: entity work.opb_xsb300e_vga port map (
    OPB_Clk => opb_clk, OPB_Rst => opb_rst, OPB_ABus => opb_abus, OPB_BE => "1111",
    OPB_DBus => opb_dbus, OPB_RNW => opb_rnw, OPB_select => opb_select, OPB_seqAddr => '0',
    VGA_DBus => vga_dbus, VGA_xferAck => vga_xferack, Pixel_Clock => pixel_clock,
    VIDOUT_RED => vidout_red, VIDOUT_GREEN => vidout_green, VIDOUT_BLUE => vidout_blue,
    VIDOUT_BLANK_N => vidout_blank_n, VIDOUT_HSYNC_N => vidout_hsync_n, VIDOUT_VSYNC_N => vidout_vsync_n);
  opb_rst <= '0' after 10 ns;
  process begin
    for clock in 1 to ${clocks} loop
      wait for 10 ns; opb_clk <= '0';
      wait for 10 ns; opb_clk <= '1'; pixel_clock <= '0';
      wait for 10 ns; opb_clk <= '0';
      wait for 10 ns; opb_clk <= '1'; pixel_clock <= '1';
    end loop;
    std.env.finish;
  end process;
  process
    file transfers : text open read_mode is "transfers.txt";
    variable l : line;
    variable address, data : std_logic_vector(31 downto 0);
    variable rnw : std_logic;
    variable idle : integer;
  begin
    while not endfile(transfers) loop
      readline(transfers, l); hread(l, address); hread(l, data); read(l, rnw); read(l, idle);
      opb_select <= '1'; opb_abus <= address; opb_dbus <= data; opb_rnw <= rnw;
      for cycle in 1 to 16 loop
        wait until rising_edge(opb_clk);
        exit when vga_xferack = '1';
      end loop;
      opb_select <= '0'; opb_abus <= (others => '0'); opb_dbus <= (others => '0'); opb_rnw <= '0';
      for cycle in 1 to idle loop wait until rising_edge(opb_clk); end loop;
    end loop;
    wait;
  end process;
end;`;

export function buildOriginal(folder: string, transfers: readonly OpbTransfer[], clocks: number) {
  const lines = transfers.map(({ address, data, idle }) =>
    `${hex(address, 8)} ${hex(data ?? 0, 8)} ${Number(data === undefined)} ${idle}\n`
  );
  Deno.writeTextFileSync(join(folder, "transfers.txt"), lines.join(""));
  Deno.writeTextFileSync(join(folder, "tb.vhd"), bench(clocks));
  Deno.writeTextFileSync(join(folder, "waves.txt"), "$ version 1.1\n/tb/*\n");
  const design = ["ramb4_s8_s8", "opb_xsb300e_vga"].map((name) =>
    shared(`devices/vga-text/original-vhdl/${name}.vhd`)
  );
  runProgram("ghdl", ["-a", ...FLAGS, ...design, "tb.vhd"], { cwd: folder });
}

/** GHDL's arguments for a run, which dumps the bench's own signals if it is given a file name. */
export function runOriginal(dump?: string) {
  const waves = dump ? [`--vcd=${dump}`, "--read-wave-opt=waves.txt"] : [];
  return ["--elab-run", ...FLAGS, "tb", "--ieee-asserts=disable-at-0", ...waves];
}
