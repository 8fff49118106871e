name: PAL bars have the levels, timing and angles of the standard
chain:
  - device: signal-generator
    config: {frames: 1}
  - device: tv
expect:
  standard: pal
  faults: []
  timing.line_period: {approx: 64us, within: 0.01ns}
  timing.frame_lines: 625
  timing.sync_width: {approx: 4.7us, within: 5ns}
  timing.equalizing_width: {approx: 2.35us, within: 5ns}
  timing.broad_width: {approx: 27.3us, within: 5ns}
  timing.back_porch: {approx: 5.8us, within: 10ns}
  timing.burst_start: {approx: 5.6us, within: 10ns}
  timing.burst_width: {approx: 2.256us, within: 10ns} # ten cycles
  timing.subcarrier: {approx: 4433618.75Hz, within: 0.5Hz}
  levels.sync: {approx: -300mV, within: 1mV}
  levels.peak: {approx: 700mV, within: 1mV}
  levels.burst: {approx: 300mV, within: 1mV}
  # 75% yellow: Y = 0.886 x 524 mV, U = -0.492 x Y, V = 0.877 x (524 mV - Y)
  bars.yellow.luma: {approx: 464.5mV, within: 1mV}
  bars.yellow.chroma: {approx: 234.5mV, within: 1mV}
  bars.yellow.phase: {approx: 167.1, within: 0.2}
  bars.cyan.phase: {approx: 283.5, within: 0.2}
  bars.magenta.phase: {approx: 60.7, within: 0.2}
---
name: NTSC at a rate that fits no whole number of samples in a line
chain:
  - device: signal-generator
    config: {standard: ntsc, rate: 10MHz, frames: 1}
  - device: tv
expect:
  standard: ntsc
  faults: []
  timing.line_period: {approx: 63.55556us, within: 0.02ns}
  timing.frame_lines: 525
  timing.front_porch: {approx: 1.5us, within: 15ns}
  timing.back_porch: {approx: 4.7us, within: 15ns}
  timing.burst_start: {approx: 5.308us, within: 15ns} # nineteen cycles
  timing.burst_width: {approx: 2.514us, within: 30ns} # nine
  timing.subcarrier: {approx: 3579545.45Hz, within: 0.5Hz}
  levels.sync: {approx: -285.7mV, within: 1mV}
  bars.black.luma: {approx: 53.6mV, within: 0.5mV} # 7.5 IRE
  bars.red.phase: {approx: 103.5, within: 0.2}
---
name: the ramp is even from black to white
chain:
  - device: signal-generator
    config: {frames: 1}
    inputs: {source: ramp}
  - device: tv
expect:
  timing.front_porch: {approx: 1.5us, within: 15ns}
  screen:
    probes: # the active line is pixels 9.75 to 711.75
      - {x: 185, y: 50%, rgb: [64, 64, 64]}
      - {x: 536, y: 50%, rgb: [191, 191, 191]}
    within: 1
---
name: a still keeps its shape, on black
chain:
  - device: signal-generator
    config: {frames: 1}
    inputs: {source: {file: quarters.ppm}}
  - device: tv
expect:
  screen:
    probes:
      - {x: 25%, y: 15%, rgb: [200, 40, 40]}
      - {x: 75%, y: 85%, rgb: [128, 128, 128]}
      - {x: 8%, y: 50%, rgb: [0, 0, 0]}
    within: 2
---
name: a sequence plays at its own rate
chain:
  - device: signal-generator
    inputs:
      source: [{file: quarters.ppm, frame_rate: 12.5}, {file: blue.ppm}]
  - device: tv
expect:
  fields: 8
  screen: {probes: [{x: 50%, y: 50%, rgb: [30, 60, 220]}], within: 2}
---
name: the card, drawn and saved
device: signal-generator
config: {frames: 1}
inputs: {source: card}
expect: {duration: {approx: 40ms, within: 10ns}}
figures: [screen, line-timing, vertical-interval, raster, vectorscope]
save: {video: card.tbc}
---
name: a rate too low for color is refused
device: signal-generator
config: {rate: 8MHz}
expect_error: the least is 10 MHz
---
# Both dumps were worked out from the standards' pulse widths and the LM1881's data sheet.
name: every sync pulse of a PAL frame, through the sync separator
chain:
  - {device: signal-generator, config: {frames: 1}}
  - device: tv
expect:
  pins: {file: pal-sync.vcd.gz, align: none, within: 20ns}
---
name: every sync pulse of an NTSC frame, and its burst
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 1}}
  - device: tv
expect:
  pins: {file: ntsc-sync.vcd.gz, align: none, within: 20ns}
  levels.burst: {approx: 285.7mV, within: 1mV} # 40 IRE
---
name: the card moves four pixels a frame, so its cross goes from 360 to 352
chain:
  - {device: signal-generator, config: {frames: 3}, inputs: {source: motion}}
  - device: tv
expect:
  screen:
    probes: [{x: 352, y: 275, rgb: [255, 255, 255]}, {x: 360, y: 275, rgb: [0, 0, 0]}]
    within: 8
---
# BT.601's first picture line is 23, so line 100 is row 154. It is marked by a caption, whose third
# start bit is 350 mV high at 28.5 us.
name: PAL's lines fall on the right rows
chain:
  - {device: signal-generator, config: {frames: 1}, inputs: {source: black}}
  - {device: caption-inserter, config: {line: 100}, inputs: {pairs: "8080"}}
  - {device: tv, config: {separation: notch}}
expect:
  screen:
    probes: [{x: 253, y: 154, rgb: [128, 128, 128]}, {x: 253, y: 152, rgb: [0, 0, 0]}]
    within: 8
