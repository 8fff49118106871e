name: gain, offset and noise are as stated
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {gain: 50%, offset: 1V, noise: 10mV}}
  - device: tv
expect:
  levels.sync: {approx: -150mV, within: 1mV}
  levels.blanking: {approx: 1V, within: 1mV}
  levels.noise: {approx: 10mV, within: 0.3mV}
  faults: [burst-level, sync-level]
---
name: the burst is halved by a bandwidth at the subcarrier
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {bandwidth: 4.4336MHz}}
  - device: tv
expect:
  levels.burst: {approx: 150mV, within: 4mV}
  levels.peak: {approx: 700mV, within: 3mV}
---
name: an echo one bar late adds a quarter of white to yellow
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {echo: 25%, echo_delay: 6.5us}}
  - device: tv
expect:
  # The back porch holds a quarter of the end of the line before and of sync, at most 75 mV.
  bars.yellow.luma: {min: 640mV, max: 715mV}
---
name: tape keeps its color and its lock, and wobbles
chain:
  - {device: signal-generator, config: {frames: 2}}
  - device: channel
    config: {preset: vhs}
    figures: [screen, line-timing, vertical-interval, raster, vectorscope]
  - device: tv
expect:
  fields: 4
  lock: {losses: 0, lost_at: [], missed_lines: 0}
  timing.jitter: {min: 50ns, max: 250ns}
  levels.noise: {approx: 10mV, within: 0.5mV}
  bars.red.phase: {approx: 103.5, within: 2}
  bars.red.chroma: {approx: 331mV, within: 10mV}
---
name: long dropouts take sync pulses, and the flywheel rides them out
chain:
  - {device: signal-generator, config: {frames: 2}}
  - {device: channel, config: {dropouts: 300, dropout_length: 60us, seed: 2}}
  - device: tv
expect:
  fields: 4
  lock.losses: 0
  lock.missed_lines: {min: 8, max: 50} # about 24 dropouts of one line each
---
name: a misspelt preset is refused
chain:
  - device: signal-generator
  - {device: channel, config: {preset: vsh}}
expect_error: Did you mean "vhs"
