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
