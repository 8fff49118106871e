import { playWires } from "../../lib/buses/serial.ts";
import { assert } from "../assert.ts";
import { wires } from "./wires.ts";

function played(glitch: number, ...lanes: string[]) {
  return playWires(wires(1, ...lanes), [0, 1], glitch)
    .map(({ time, first, second }) => `${time}:${first}${second}`).toArray().join(" ");
}

Deno.test("wires give a state for the start, each change and the end; z is pulled up", () => {
  assert.equal(played(0, "1100zz", "011000"), "0:10 1:11 2:01 3:00 4:10 6:10");
});

Deno.test("a glitch is dropped, and other edges keep their times and order", () => {
  assert.equal(played(1.5, "11101110000", "00000011111"), "0:10 6:11 7:01 11:01");
  assert.equal(played(1.5, "11100111", "00000000"), "0:10 3:00 5:10 8:10");
});
