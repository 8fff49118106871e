/**
 * Logic traces in files, the VGA monitor and the VGA text controller.
 * @module
 */
export type { OpbRequest } from "../buses/opb.ts";
export { VgaTextController, type VgaTextOptions } from "../devices/vga-text/controller.ts";
export type { VgaTextSlave } from "../devices/vga-text/opb-slave.ts";
export type { VgaTextLog, VgaTextVideo } from "../devices/vga-text/video.ts";
export { encodeTrace, readTrace } from "../formats/traces.ts";
export type { VgaFault } from "../video/vga-faults.ts";
export { findVgaMode, type SyncPolarity, VGA_MODES, type VgaMode } from "../video/vga-modes.ts";
export {
  type VgaMonitorOptions,
  type VgaReport,
  type VgaTiming,
  watchVga,
} from "../video/vga-monitor.ts";
