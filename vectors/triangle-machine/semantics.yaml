name: the interpreter is signed and unbounded
device: triangle-machine
config: {semantics: interpreter}
inputs:
  program: {file: semantics.lal}
expect:
  instructions: 27
  registers: {a: 0, b: 1, pc: 27}
  position.source: end
  memory.0: 1
  memory.1: -4
  memory.2: 2097152
  memory.3: 4194304
  memory.4: 2147483648
  memory.5: "9444732965739290427392" # 2^73
  memory.6: 0
  memory.100: 7
  memory.length: 1000
---
name: the hardware wraps, and compares unsigned
device: triangle-machine
config: {trace: {from: 1, count: 9}}
inputs:
  program: {file: semantics.lal}
expect:
  instructions: 27
  cpu_clocks: 54
  registers: {a: 1, b: 1, pc: 26}
  memory.0: 0
  memory.1: 2147483644
  memory.2: 2097152
  memory.3: 0
  memory.4: -2147483648
  memory.5: 0
  memory.6: 1
  memory.124: 7
  memory.length: 1024
  semantics_agree: false
  divergence:
    instruction: 4
    address: 3
    line: 4
    label: (start)
    source: altb
    before: a = -1, b = 1
    interpreter: a = 1
    hardware: a = 0
    cause: the hardware compares unsigned
  trace.length: 9
  trace.7.write: memory[1] = 2147483644
figures: [trace]
---
name: the other operations are the same under both semantics
device: triangle-machine
inputs:
  program: {file: operations.lal}
expect:
  memory.0: 14
  memory.1: 8
  memory.2: 6
  memory.3: -7
  memory.4: 1
  memory.5: -5
  memory.6: 10
  memory.10: -5
  semantics_agree: true
---
name: the hardware takes 15 bits of a pixel address
device: triangle-machine
inputs:
  program: "lda v15\nldb v32929\nsetim\nend" # 32768 + 160 + 1
expect:
  framebuffer: {probes: [{x: 1, y: 1, rgb: [255, 255, 255]}]}
  divergence.hardware: image[161] = 15
