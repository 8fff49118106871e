/**
 * rasterlab: a bench for video hardware.
 * @module
 */
export * from "./lib/api/core.ts";
export * from "./lib/api/figures.ts";
export * from "./lib/api/pictures.ts";
export * from "./lib/api/vga.ts";
export * from "./lib/api/triangle.ts";
export * from "./lib/api/composite.ts";
export * from "./lib/api/picture-caption.ts";
export * from "./lib/api/captions.ts";
export * from "./lib/api/caption-chip.ts";
export * from "./lib/api/titler.ts";
