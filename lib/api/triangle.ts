export { assembleLal4 } from "../devices/triangle-machine/assembler.ts";
export { type Lal4Breakpoints, Lal4Cpu, type Lal4Stop } from "../devices/triangle-machine/cpu.ts";
export { findLal4Divergence, type Lal4Divergence } from "../devices/triangle-machine/divergence.ts";
export { TriangleDriver } from "../devices/triangle-machine/driver.ts";
export { Lal4Hardware } from "../devices/triangle-machine/hardware-cpu.ts";
export { Lal4Interpreter } from "../devices/triangle-machine/interpreter-cpu.ts";
export type { Lal4Program } from "../devices/triangle-machine/program.ts";
export { type Triangle, triangleProgram } from "../devices/triangle-machine/triangles.ts";
