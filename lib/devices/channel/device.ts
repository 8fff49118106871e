import { z } from "zod";
import { applyChannel } from "../../video/channel.ts";
import { watchVideo } from "../../video/tv.ts";
import { defineDevice } from "../define.ts";
import {
  channelFields,
  channelSettings,
  openVideo,
  videoInput,
  videoOutput,
} from "../parts/video.ts";
import { MONITOR_FIGURES } from "../tv/figures.ts";

export default defineDevice({
  name: "channel",
  summary: "Degrades composite video as a cable, a transmitter or a tape does",
  config: z.strictObject(channelFields),
  inputs: z.strictObject({ video: videoInput() }),
  outputs: z.strictObject({ video: videoOutput() }),
  chain: { input: "video", output: "video" },
  example: `name: a test card off tape
chain:
  - device: signal-generator
    inputs: {source: card}
  - device: channel
    config:
      preset: vhs # clean, broadcast, weak-signal or worn-vhs
      noise: 30mV # any setting replaces the preset's
      seed: 7
  - device: tv
expect:
  lock.losses: 0
  levels.noise: {approx: 30mV, within: 2mV}
figures: [screen]
`,
  run(config, inputs) {
    const video = applyChannel(openVideo(inputs.video), channelSettings(config));
    return { video, tv: watchVideo(video) };
  },
  figures: { ...MONITOR_FIGURES },
});
