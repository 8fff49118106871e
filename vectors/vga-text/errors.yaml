name: an address outside the 4 KB gets no acknowledge
device: vga-text
inputs:
  writes: [{address: FEFF2000, data: "41"}]
expect:
  acknowledges: 0
  text: ""
  warnings.0: {contains: no acknowledge}
---
name: the font has only ASCII
device: vga-text
inputs: {text: "naïve"}
expect_error: Cannot show "ï"
---
name: row 31 does not fit
device: vga-text
inputs: {text: "1\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n\n31"}
expect_error: more than 30 rows
---
name: a transfer after the end of the run
device: vga-text
inputs:
  transfers: [{address: FEFF1000, at: 1s}]
expect_error: Raise frames
---
name: a write stores only the low byte, which catches data meant as decimal
device: vga-text
inputs:
  writes: [{address: FEFF1000, data: "141"}]
expect:
  text: A
  warnings.0: {contains: low byte}
---
name: the addresses on both sides of the first byte
device: vga-text
inputs:
  writes: [{address: FEFF0FFF, data: "41"}, {address: FEFF1000, data: "42"}]
expect:
  acknowledges: 1
  text: B
