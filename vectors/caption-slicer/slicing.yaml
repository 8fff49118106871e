# lines.u8 holds eight lines: clean, at 6 dB, at a seventh of the level, only noise, 1.5 µs early,
# without a run-in, 1.5 µs late with bad parity, and nulls.
name: bare lines, good and bad
device: caption-slicer
inputs:
  lines: {file: lines.u8, rate: 13.5MHz, samples: 720, start: 122}
expect:
  pairs: 9420 1520 c8e9 942f 4180 8080
  field_2: 1520 8080
  parity_errors: 1
  run_in: {approx: 10.5us, within: 0.1us}
  warnings: []
figures: [caption-line]
---
name: lines of one field
device: caption-slicer
inputs:
  lines: {file: lines.u8, fields: 1}
expect:
  field_2: ""
  scc: {contains: "00:00:00;04\t942f"}
---
name: both fields through a worn tape
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 3}}
  - {device: caption-inserter, inputs: {pairs: 9420 c8e9 942f}}
  - {device: caption-inserter, name: second, config: {channel: CC3}, inputs: {pairs: 1520 152f}}
  - {device: channel, config: {preset: worn-vhs}}
  - {device: caption-slicer}
expect:
  pairs: 9420 1520 c8e9 152f 942f 8080
  lines: [21, 284]
---
name: a second service is kept apart
chain:
  - {device: signal-generator, config: {standard: pal, frames: 2}}
  - {device: caption-inserter, inputs: {pairs: 9420 942f}}
  - {device: caption-inserter, name: second, config: {line: 18}, inputs: {pairs: 1c20 1c2f}}
  - {device: caption-slicer, name: chosen, config: {line: 18}}
  - {device: caption-slicer}
expect:
  chosen.pairs: 1c20 1c2f
  pairs: 9420 942f
  lines: [22]
  warnings.0: {contains: Line 18 has captions too}
---
name: nothing is invented from a noisy picture
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 4}}
  - {device: channel, config: {noise: 100mV, bandwidth: 1MHz}}
  - {device: caption-slicer}
expect:
  pairs: ""
  warnings: [Found no caption signal]
---
name: the wrong line length is noticed
device: caption-slicer
inputs:
  lines: {file: lines.u8, samples: 858}
expect:
  warnings.0: {contains: 612 bytes are left over}
---
name: lines too short to hold captions
device: caption-slicer
inputs:
  lines: {file: lines.u8, rate: 27MHz}
expect_error: 720 samples is too short
---
name: the wrong standard
chain:
  - {device: signal-generator, config: {standard: pal, frames: 1}}
  - {device: caption-slicer, config: {standard: ntsc}}
expect_error: The video is PAL, not NTSC
---
name: a bit rate that is 2% off, either way
device: caption-slicer
inputs:
  lines: {file: lines.u8}
sweep: {inputs.lines.rate: [13.23MHz, 13.77MHz]}
expect:
  pairs: 9420 1520 c8e9 942f 4180 8080
---
# Four lines of 200 mV, in Gaussian noise of 142 mV.
name: captions at 3 dB
device: caption-slicer
inputs:
  lines: {file: faint.u8, fields: 1}
expect:
  pairs: 9420 9470 c8e9 942f
---
# One pair three times, after the start bits 001, 000 and 111. A 0 is at 288 mV and a 1 at 488 mV.
name: only the right start bits count, on any pedestal
device: caption-slicer
inputs:
  lines: {file: start-bits.u8, fields: 1}
expect:
  pairs: c8e9
  amplitude: {approx: 200mV, within: 2mV}
---
name: captions that cropping has moved are found
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 2}}
  - {device: caption-inserter, config: {line: 12}, inputs: {pairs: 9420 942f}}
  - {device: caption-slicer}
expect:
  pairs: 9420 942f
  lines: [12]
