name: a counter that wraps one clock late
device: vga-monitor
inputs:
  trace: {file: long-line.vcd.gz}
expect:
  mode: 640x480@60
  faults: [line-length]
  timing.h_total: 801
  fault_details.0.fix: {contains: last value must be 799}
figures: [line-timing]
---
name: color with two pipeline stages more than the syncs
device: vga-monitor
inputs:
  trace: {file: late-color.vcd.gz}
expect:
  faults: [color-in-blanking]
  fault_details.0.line: 35
  fault_details.0.pixel: 784
  fault_details.0.count: 480
  fault_details.0.fix: {contains: 2 clocks late}
---
name: both syncs inverted
device: vga-monitor
config:
  pins: {hsync: ~hsync, vsync: ~vsync}
inputs:
  trace: {file: good.vcd.gz}
expect:
  faults: [hsync-polarity, vsync-polarity]
  screen: {file: bars.png}
---
name: held against custom timings that it misses by one
device: vga-monitor
config:
  mode:
    pixel_clock: 27MHz
    h_active: 640
    h_front_porch: 16
    h_sync: 95
    h_back_porch: 49
    v_active: 480
    v_front_porch: 9
    v_sync: 3
    v_back_porch: 32
inputs:
  trace: {file: good.vcd.gz}
expect:
  faults: [frame-length, hsync-width, pixel-clock, vsync-width]
figures: [frame-timing]
---
name: less than a frame never passes
device: vga-monitor
inputs:
  trace: {file: too-short.vcd.gz}
expect_error: Cannot find a complete frame
---
name: a mapping to a signal that is not there
device: vga-monitor
config:
  pins: {hsync: hsink}
inputs:
  trace: {file: good.vcd.gz}
expect_error: Did you mean "hsync"
---
name: 25 MHz for 25.175 is past VESA's 0.5%, but only a warning
chain:
  - vga-text
  - vga-monitor
expect:
  faults: []
  warnings: [{contains: outside VESA's 0.5%}]
---
name: a clock that is 1.1% slow is a fault
chain:
  - {device: vga-text, config: {pixel_clock: 24.9MHz}}
  - vga-monitor
expect:
  faults: [pixel-clock]
