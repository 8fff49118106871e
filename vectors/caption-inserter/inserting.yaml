name: the standard waveform on line 21, with nulls after the data
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 3}}
  - {device: caption-inserter, inputs: {pairs: 9420 942f}, figures: [caption-line]}
  - {device: caption-slicer}
expect:
  caption-inserter.pairs_sent: 2
  caption-inserter.warnings: []
  pairs: 9420 942f 8080
  lines: [21]
  amplitude: {approx: 357mV, within: 5mV}
  run_in: {approx: 10.5us, within: 0.13us}
---
name: a weak and late waveform on a line of field 2
chain:
  - {device: signal-generator, config: {standard: pal, frames: 2}}
  - device: caption-inserter
    config: {line: 331, channel: CC3, amplitude: 80mV, delay: 1us}
    inputs: {pairs: 1520 152f}
  - {device: caption-slicer}
expect:
  field_2: 1520 152f
  lines: [331]
  amplitude: {approx: 80mV, within: 2mV}
  run_in: {approx: 11.5us, within: 0.13us}
---
name: a caption file from part way in
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 8}}
  - device: caption-inserter
    config: {from: 59.9265s} # frame 1796
    inputs: {captions: {file: ../cea608/sloppy.scc}}
  - {device: cea608}
expect:
  rows: {15: One}
  caption-inserter.warnings.1: {matches: Only 8 of 15 pairs were sent}
---
name: overwriting a line that carries data gives a warning
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 1}}
  - {device: caption-inserter, name: first, inputs: {pairs: 7f7f}}
  - {device: caption-inserter, inputs: {pairs: 8080}}
  - {device: caption-slicer}
expect:
  caption-inserter.warnings.0: {contains: Line 21 already carried}
  pairs: "8080"
---
name: a line in the vertical sync
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 1}}
  - {device: caption-inserter, config: {line: 5}, inputs: {pairs: 9420}}
expect_error: choose from 10 to 262
---
# Line 100 is the TV's row 154, where 50 IRE is grey 117. A time of b bits after the run-in's first
# rise is at x = 13.5 x (10.5 + 1.98611 b) - 122.
name: on a picture line, the TV shows each bit in its place
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 1}, inputs: {source: ramp}}
  - {device: caption-inserter, config: {line: 100}, inputs: {pairs: 0180}}
  - {device: tv, config: {separation: notch}}
expect:
  screen:
    within: 12
    probes:
      - {x: 26, y: 154, rgb: [117, 117, 117]} # the run-in's first peak, at 0.25
      - {x: 187, y: 154, rgb: [117, 117, 117]} # and its seventh
      - {x: 234, y: 154, rgb: [0, 0, 0]} # the second start bit
      - {x: 261, y: 154, rgb: [117, 117, 117]} # the third
      - {x: 288, y: 154, rgb: [117, 117, 117]} # the first byte's lowest bit
      - {x: 315, y: 154, rgb: [0, 0, 0]}
      - {x: 673, y: 154, rgb: [0, 0, 0]}
      - {x: 680, y: 154, rgb: [117, 117, 117]} # the last bit, from 24.5 to 25.5
      - {x: 708, y: 154, rgb: [0, 0, 0]} # the ramp is gone
---
name: in PAL it takes line 22, and half of the signal's own white
chain:
  - {device: signal-generator, config: {standard: pal, frames: 2}}
  - {device: channel, config: {gain: 50%}}
  - {device: caption-inserter, inputs: {pairs: 9420 942f}}
  - {device: channel, name: amplifier, config: {gain: 200%}}
  - {device: caption-slicer}
expect:
  lines: [22]
  amplitude: {approx: 350mV, within: 3mV}
