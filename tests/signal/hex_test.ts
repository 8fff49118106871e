import { parseHex, toHex } from "../../lib/signal/hex.ts";
import { assert, assertRefuses } from "../assert.ts";
import { fuzz } from "../fuzz.ts";

Deno.test("hex is read as people type it, but only in whole bytes", () => {
  assert.equal(toHex(parseHex("0xba, 79\n43Fe")), "BA 79 43 FE");
  assertRefuses(() => parseHex("BA 7"), /Cannot read "7" as hex/);
});

fuzz("hex bytes", () => ["0xba, 79\n43Fe"], (bytes) => parseHex(new TextDecoder().decode(bytes)));
