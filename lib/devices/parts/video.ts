/**
 * What devices on the composite bench share: the `video` input and output, picture sources, the
 * channel's settings, and a TV on the output.
 * @module
 */
import { z } from "zod";
import { screenFigure } from "../../figures/tv.ts";
import type { Source } from "../../formats/source.ts";
import { isY4m, readY4m } from "../../formats/y4m.ts";
import { Clip, type Image, isImage, Picture } from "../../signal/image.ts";
import type { Unit } from "../../signal/quantity.ts";
import { Waveform } from "../../signal/waveform.ts";
import {
  type Channel,
  CHANNEL_PRESETS,
  CHANNEL_RANGES,
  type ChannelPreset,
  type ChannelSettings,
} from "../../video/channel.ts";
import type { VideoSource } from "../../video/generator.ts";
import { PATTERN_NAMES, type PatternName } from "../../video/patterns.ts";
import type { Viewing } from "../../video/tv.ts";
import type { FigureDeclaration } from "../define.ts";
import { file, instance, quantity, value } from "../fields.ts";
import { readVideo, VIDEO_FORMATS, type VideoFileOptions } from "./video-files.ts";

/** A `video` input, once it has been checked. */
export type VideoInput = Waveform | ({ file: Source } & VideoFileOptions);

/** Composite video from a file, a notebook or the stage before. */
export function videoInput(): z.ZodType<VideoInput> {
  return z.union([
    file({
      format: z.enum(VIDEO_FORMATS).describe(
        "How samples are stored, if the extension does not say",
      ).optional(),
      rate: quantity("Hz", { min: 1, max: 1e11 }).describe(
        "Samples a second, if the file does not say",
      ).optional(),
      gain: quantity("", { min: -1e6, max: 1e6 }).describe(
        "Multiplies the samples; -1 turns them over",
      ).optional(),
      channel: z.union([z.int(), z.string()])
        .describe("Which channel of a WAV or CSV file: its number from 1, or its heading")
        .optional(),
    }),
    instance("waveform", Waveform),
  ]).describe("Composite video: raw samples, WAV, .tbc or an oscilloscope's CSV");
}

/** The signal that a `video` input stands for. */
export function openVideo(input: VideoInput): Waveform {
  return input instanceof Waveform ? input : readVideo(input.file, input);
}

/** Composite video for the next stage, or to be saved. */
export function videoOutput(): z.ZodType<Waveform, Waveform> {
  return instance("waveform", Waveform).describe(
    "Composite video; saves as .s16, .s8, .u8, .u16, .f32, .wav or .tbc",
  );
}

type PictureFile = { file: Source; frame_rate?: number };

/** A `source` input, once it has been checked. */
export type SourceInput = PatternName | PictureFile | PictureFile[] | Image | Clip;

/** What a generator shows. */
export function sourceInput(): z.ZodType<SourceInput> {
  const pictures = file({
    frame_rate: quantity("Hz", { min: 0.01, max: 1000 })
      .describe("Pictures a second; by default the file's own, or 25").optional(),
  });
  return z.union([
    z.enum(PATTERN_NAMES),
    pictures,
    z.array(pictures).min(1),
    value("picture", isImage),
    instance("clip", Clip),
  ]).describe("A pattern, a picture, a file of several (Y4M, GIF, TIFF, PBM) or a list of files");
}

/** The pattern, still or clip that a `source` input stands for. */
export async function openSource(input: SourceInput): Promise<VideoSource> {
  if (typeof input === "string" || input instanceof Clip || isImage(input)) return input;
  const files = Array.isArray(input) ? input : [input], { file, frame_rate } = files[0]!;
  if (files.length === 1 && (isY4m(file.head()) || file.extension === ".gif")) {
    const clip = isY4m(file.head())
      ? readY4m(file)
      : (await import("../../formats/gif.ts")).readGif(file);
    return new Clip(frame_rate ?? clip.frameRate, clip.frames);
  }
  const { readImages } = await import("../../formats/images.ts");
  const images: Image[] = [];
  for (const { file } of files) images.push(...await readImages(file));
  if (images.length === 1) return images[0]!;
  return new Clip(frame_rate ?? 25, () => images.values().map((image) => image.toPicture()));
}

function setting(
  key: keyof Channel,
  unit: Unit,
  help: string,
): z.ZodOptional<z.ZodType<number, string | number>> {
  const [min, max] = CHANNEL_RANGES[key];
  return quantity(unit, { min, max }).describe(help).optional();
}

const preset = z.enum(Object.keys(CHANNEL_PRESETS) as ChannelPreset[]);

/** A channel's settings, for a device to add its own to. */
export const channelFields = {
  preset: preset.describe("The numbers to start from; the other settings replace them").optional(),
  seed: z.int().min(0).describe("The same seed gives the same noise; by default 1").optional(),
  noise: setting("noise", "V", "RMS of white Gaussian noise, added to each sample"),
  bandwidth: setting("bandwidth", "Hz", "Where a low-pass filter halves the amplitude"),
  chroma_bandwidth: setting(
    "chromaBandwidth",
    "Hz",
    "How far each side of the subcarrier color passes that filter",
  ),
  gain: setting("gain", "%", "Multiplies the signal"),
  offset: setting("offset", "V", "A DC level that is added"),
  hum: setting("hum", "V", "Peak amplitude of mains hum"),
  hum_frequency: setting("humFrequency", "Hz", "Its frequency; by default 50 Hz"),
  echo: setting("echo", "%", "The size of an echo, which may be negative"),
  echo_delay: setting("echoDelay", "s", "How late it is; by default 1 µs"),
  jitter: setting("jitter", "s", "RMS time-base error, wandering from line to line"),
  dropouts: setting("dropouts", "", "Mean number of dropouts in a second"),
  dropout_length: setting("dropoutLength", "s", "Their mean length; by default 20 µs"),
  head_switch: setting("headSwitch", "s", "The step in timing where a tape's heads change over"),
};

/** A channel within a device's config: a preset's name, or settings. */
export const channelConfig = z.union([preset, z.strictObject(channelFields)])
  .describe("What the signal passes through: a preset, or the settings of `channel`");

/** A checked channel config as the model takes it. Keys that a device added are passed over. */
export function channelSettings(config: z.output<typeof channelConfig> = {}): ChannelSettings {
  if (typeof config === "string") return { preset: config };
  return Object.fromEntries(
    Object.entries(config).filter(([key]) => key in channelFields)
      .map(([key, given]) => [key.replace(/_(.)/, (_, letter) => letter.toUpperCase()), given]),
  );
}

/** The outputs of a TV on a device's video. `watchVideo` gives their values. */
export const screenOutputs = {
  screen: instance("picture", Picture).describe("The last complete frame on the TV"),
  animation: instance("clip", Clip).describe("Every frame on the TV; saves as .y4m or .gif"),
};

/** The `screen` figure of a device whose result holds a TV. */
export function screenFigures<Result>(
  tvOf: (result: Result) => Viewing,
): { screen: FigureDeclaration<Result> } {
  return {
    screen: {
      summary: "The last complete frame on the TV",
      draw: (result) => screenFigure(tvOf(result)),
    },
  };
}
