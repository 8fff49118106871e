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
---
name: noise from two seeds adds in power
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {name: first, device: channel, config: {noise: 30mV, seed: 1}}
  - {name: second, device: channel, config: {noise: 40mV, seed: 2}}
  - device: tv
expect:
  levels.noise: {approx: 50mV, within: 1.5mV}
---
name: a close negative echo takes a quarter off every level
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {echo: -25%, echo_delay: 0.2us}}
  - device: tv
expect:
  levels.sync: {approx: -225mV, within: 1mV}
  bars.white.luma: {approx: 525mV, within: 1mV}
---
# Blanking is the mean over lines 24 to 302, which are 0.12 to 1.52 rad into the hum's cycle:
# 100 mV x (cos 0.12 - cos 1.52) / 1.4.
name: hum has its stated size and frequency
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {hum: 100mV, hum_frequency: 12.5Hz}}
  - device: tv
expect:
  levels.blanking: {approx: 67mV, within: 1mV}
---
# Six lines of 313 are 1 us out: an RMS of 1 us x sqrt(6 x 307) / 313.
name: a tape without its jitter has only the head switch
chain:
  - {device: signal-generator, config: {frames: 2}}
  - {device: channel, config: {preset: vhs, jitter: 0}}
  - device: tv
expect:
  timing.jitter: {approx: 137ns, within: 5ns}
---
# The 100 ns wander slowly, so one frame shows only a part of them.
name: a tape without its head switch has only the jitter
chain:
  - {device: signal-generator, config: {frames: 2}}
  - {device: channel, config: {preset: vhs, head_switch: 0}}
  - device: tv
expect:
  timing.jitter: {min: 30ns, max: 130ns}
---
name: dropouts last as long as stated
chain:
  - {device: signal-generator, config: {frames: 5}}
  - {device: channel, config: {dropouts: 100, dropout_length: 200us}}
  - device: tv
expect:
  lock.missed_lines: {min: 30, max: 110} # about 20 dropouts of three lines each
---
name: a broadcast is within the standard
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {preset: broadcast}}
  - device: tv
expect:
  levels.noise: {min: 5mV, max: 6mV} # the echo of the sync edge adds a little
  faults: []
---
# At 50 Hz lines 24 to 302 are 0.48 to 6.08 rad into the cycle. At 60 Hz the mean would be +5 mV.
name: hum is at 50 Hz unless stated
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {hum: 100mV}}
  - device: tv
expect:
  levels.blanking: {approx: -1.6mV, within: 1mV}
---
name: a weak signal is noisy, but holds its lock
chain:
  - {device: signal-generator, config: {frames: 1}}
  - {device: channel, config: {preset: weak-signal}}
  - device: tv
expect:
  levels.noise: {approx: 60mV, within: 4mV}
  lock.losses: 0
