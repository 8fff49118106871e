// Coding against hacktv, decoding against real time, and memory against the signal's length. The
// picture moves, and every sample is consumed.
import { join } from "node:path";
import { encodeRaw } from "../../lib/formats/raw.ts";
import { Waveform } from "../../lib/signal/waveform.ts";
import { applyChannel } from "../../lib/video/channel.ts";
import { generateVideo } from "../../lib/video/generator.ts";
import type { StandardName } from "../../lib/video/standards.ts";
import { watchVideo } from "../../lib/video/tv.ts";
import { ROOT } from "../support.ts";
import { programMegabytes, programSeconds, type Row, seconds } from "./measure.ts";

const moving = (frames: number, standard: StandardName = "pal") =>
  generateVideo({ source: "motion", frames, standard });
const drain = (stream: Iterable<unknown>) => Iterator.from(stream).forEach(() => {});
const frameRate = (value: number) => ({ name: "real time", value });

/** A signal held in memory and played several times over, so that making it is not counted. */
function looped(video: Waveform, times: number) {
  const chunks = Array.from(video.chunks(), (chunk) => chunk.slice());
  return new Waveform(video.rate, () => Array.from({ length: times }, () => chunks).flat());
}

/** hacktv's own work for each frame: a short run is taken from a long one, to leave out start-up. */
function hacktvRate() {
  const run = (frames: number) =>
    programSeconds("bash", [
      "-c",
      "hacktv -o file:- -m pal -s 13500000 -t int16 test:colourbars | " +
      `head -c ${frames * 1_080_000}`,
    ]);
  const pipe = programSeconds("bash", ["-c", `cat /dev/zero | head -c ${500 * 1_080_000}`]);
  return 500 / (run(510) - run(10) - pipe);
}

async function decoding(name: string, video: Waveform, rate: number): Promise<Row> {
  const signal = looped(video, 5);
  const value = 100 / await seconds(() => drain(watchVideo(signal).animation.frames()), 4);
  return { name, value, unit: "frames/s", peer: frameRate(rate), goal: { min: 4 } };
}

function peakMemory(duration: number) {
  const file = join(ROOT, "tests/bench/composite.bench.ts");
  return programMegabytes(Deno.execPath(), ["run", "-qA", file, `${25 * duration}`]);
}

export default async function (): Promise<Row[]> {
  const tape = looped(moving(20), 5), brief = peakMemory(10);
  return [
    {
      name: "PAL coding, moving picture, 13.5 MHz",
      value: 200 / await seconds(() => drain(moving(200).chunks())),
      unit: "frames/s",
      peer: { name: "hacktv, still bars", value: hacktvRate() },
      goal: { min: 1 },
    },
    {
      name: "The same, stored as 16-bit samples",
      value: 100 / await seconds(() => drain(encodeRaw(moving(100), "s16")), 3),
      unit: "frames/s",
      peer: frameRate(25),
    },
    await decoding("PAL sync and color decoding, 13.5 MHz", moving(20), 25),
    await decoding("NTSC sync and color decoding, 13.5 MHz", moving(20, "ntsc"), 30000 / 1001),
    await decoding("PAL decoding off tape", applyChannel(moving(20), { preset: "vhs" }), 25),
    {
      name: "The vhs channel",
      value: 100 / await seconds(() => drain(applyChannel(tape, { preset: "vhs" }).chunks()), 3),
      unit: "frames/s",
      peer: frameRate(25),
    },
    {
      name: "Peak memory to code and decode 100 s",
      value: peakMemory(100),
      unit: "MB",
      peer: { name: "10 s", value: brief },
      goal: { max: 1.1 },
    },
  ];
}

if (import.meta.main) drain(watchVideo(moving(Number(Deno.args[0]))).animation.frames());
