// The caption decoder chip against real time, with a full text page: every line of it is keyed.
import { simulate } from "../../lib/scenario/simulate.ts";
import type { Waveform } from "../../lib/signal/waveform.ts";
import { type Row, seconds } from "./measure.ts";

const FRAMES = 100;
const pairs = "942a " + "c8e5 ecec ef20 91a2 67f2 e5e5 6e20 94ad ".repeat(12);
const realTime = { name: "real time", value: 25 };

export default async function (): Promise<Row[]> {
  const run = async (frames: number) =>
    (await simulate("caption-decoder", {
      config: { channel: "T1", stop: { frames } },
      inputs: { pairs },
    })).outputs;
  const row = async (name: string, frames: number, work: () => unknown): Promise<Row> => ({
    name: `caption-decoder: ${name}`,
    value: frames / await seconds(work, 3),
    unit: "frames/s",
    peer: realTime,
    goal: { min: 1 },
  });
  return [
    await row("PAL made, sliced, decoded and keyed", FRAMES, async () => {
      for (const _ of ((await run(FRAMES)).video as Waveform).chunks());
    }),
    await row("rows only", 2000, async () => (await run(2000)).rows),
  ];
}
