/**
 * How a figure's data gets from the kernel to the `notebook` command.
 * @module
 */

/** Set in the kernel's environment when the command runs it, and not when a person does. */
export const HEADLESS = "RASTERLAB_HEADLESS";
/** The media type of a figure's `{title, rows}`, which is sent only to the command. */
export const FIGURE_TYPE = "application/vnd.rasterlab.figure+json";
