// Composite video: making it, degrading it, reading and changing its lines, and watching it.
export { generateVideo, type GeneratorOptions, type VideoSource } from "../video/generator.ts";
export type { PatternName } from "../video/patterns.ts";
export { NTSC, PAL, type StandardName, type VideoStandard } from "../video/standards.ts";
export { applyChannel, type ChannelPreset, type ChannelSettings } from "../video/channel.ts";
export { editFields, readFields } from "../video/fields.ts";
export type { Field, FieldPlace, LineTiming, VideoLine } from "../video/field.ts";
export {
  insertBits,
  type InserterSettings,
  sliceBits,
  type SlicerSettings,
} from "../video/blocks.ts";
export { separateSync } from "../video/sync-separator.ts";
export { type Reception, type Viewing, watchVideo } from "../video/tv.ts";
export type { Separation } from "../video/decoder.ts";
export type { ColorVector, VideoLevels, VideoTiming } from "../video/measure.ts";
export {
  readVideo,
  type VideoFileOptions,
  type VideoFormat,
} from "../devices/parts/video-files.ts";
export type { FieldLayout, VideoLayout } from "../signal/waveform.ts";
