name: an unknown mnemonic
device: triangle-machine
inputs: {program: "lda v1\n  sto 5\nend"}
expect_error: '2:3: Unknown mnemonic "sto". Did you mean "sta"'
---
name: an unknown label
device: triangle-machine
inputs: {program: "func loop\ngoto lopo"}
expect_error: '2:6: Unknown label "lopo". Did you mean "loop"'
---
name: a duplicate label
device: triangle-machine
inputs: {program: "func a\nfunc a\nend"}
expect_error: 'Duplicate label "a".*line 1'
---
name: an address that the interpreter does not have
device: triangle-machine
config: {semantics: interpreter}
inputs: {program: "lda 1000\nend"}
expect_error: 'data address 1000 is outside 0 to 999'
---
name: a missing end, in the interpreter
device: triangle-machine
config: {semantics: interpreter}
inputs: {program: "inca"}
expect_error: 'past the last line'
---
name: an integer that grows without bound
device: triangle-machine
config: {semantics: interpreter}
inputs: {program: "inca\nfunc double\nshla 1\ngoto double"}
expect_error: 'the limit is 16384 bits'
---
name: a stop at a label that is not there
device: triangle-machine
config: {stop: {label: pixle}}
inputs: {program: {file: wipe.lal}}
expect_error: 'Did you mean "pixel"'
---
name: the data memory, given as the program
device: triangle-machine
inputs: {program: {file: subtract_memory.mif}}
expect_error: 'expected 40-bit words'
---
name: a file name, given as source
device: triangle-machine
inputs: {program: wipe.lal}
expect_error: 'For a file, write'
---
name: a vertex too far off the screen
device: triangle-machine
inputs: {triangles: [{vertices: [[0, 0], [9, 9], [1024, 0]], color: 1}]}
expect_error: '1023'
---
name: both a program and triangles
device: triangle-machine
inputs: {program: end, triangles: []}
expect_error: 'built-in program'
---
name: nothing to run
device: triangle-machine
inputs: {}
expect_error: 'Nothing to run'
