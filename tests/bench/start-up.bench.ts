// How long the command takes to answer, from a new process.
import { LAB_ARGS } from "../support.ts";
import { programSeconds, type Row } from "./measure.ts";

export default (): Row[] => [{
  name: "rasterlab --help",
  value: programSeconds(Deno.execPath(), [...LAB_ARGS, "--help"], 5),
  unit: "s",
  goal: { max: 0.3 },
}];
