name: stop at the third arrival at a label
device: triangle-machine
config: {stop: {label: pixel, hit: 3}}
inputs:
  program: {file: wipe.lal}
expect:
  stopped: label
  instructions: 24
  memory.0: 3
  position: {address: 0, line: 1, label: pixel, source: func pixel}
  trace.23.source: goto pixel
---
name: stop after a write
device: triangle-machine
config: {semantics: interpreter, stop: {write: 0}}
inputs:
  program: {file: wipe.lal}
expect: {stopped: write, instructions: 7, memory.0: 1}
---
name: step five instructions
device: triangle-machine
config: {stop: {instructions: 5}}
inputs:
  program: {file: wipe.lal}
expect: {stopped: instructions, registers.pc: 5, warnings: []}
---
name: a program that never ends says where it was looping
device: triangle-machine
config: {max_instructions: 1000}
inputs:
  program: "inca\nfunc spin\nifa spin\nend"
expect:
  stopped: limit
  instructions: 1000
  warnings.0: {matches: "looping within lines 2 to 3, in spin \\(100%\\)"}
  profile.0: {label: spin, address: 1, count: 999, share: 0.999}
---
name: machine code runs, with the data memory beside it
device: triangle-machine
inputs:
  program: {file: subtract_program.mif}
expect:
  registers.a: 330
  warnings: []
---
name: the assembler's pool and reciprocal table
device: triangle-machine
inputs:
  program: "lda nlast\nldb v303\nldafb\nfunc last\nend"
expect:
  registers.a: 341
  memory.999: 303
  memory.998: 3
  memory.306: 170 # rounded down
  memory.940: 1
  machine_code.0: 0x1000001F30
save: {listing: table.lst, machine_code: table_program.mif, memory: table_memory.coe}
