# The dumps come from box.v. Its VSYNC starts 216 clocks into a line that began with the HSYNC before,
# so its row y is on line y + 27, and its column x at clock x + 216.
name: 800x600, with positive syncs and a data enable
device: vga-monitor
inputs:
  trace: {file: box.vcd.gz}
expect:
  mode: 800x600@60
  faults: []
  warnings: []
  timing:
    contains: # VESA DMT
      pixel_clock: {approx: 40MHz, within: 1Hz}
      h_active: 800
      h_front_porch: 40
      h_sync: 128
      h_back_porch: 88
      v_active: 600
      v_front_porch: 1
      v_sync: 4
      v_back_porch: 23
      hsync_polarity: positive
      vsync_polarity: positive
---
name: a spike on HSYNC
device: vga-monitor
config:
  pins: {hsync: spiked}
inputs:
  trace: {file: box.vcd.gz}
expect:
  fault_details:
    - contains: {name: line-length, line: 47, pixel: 516, cause: {contains: extra HSYNC}}
---
name: a data enable that ends one clock early
device: vga-monitor
config:
  pins: {de: narrow}
inputs:
  trace: {file: box.vcd.gz}
expect:
  faults: [active-size, color-in-blanking]
  timing.h_active: 799
---
name: one lit pixel in the back porch
device: vga-monitor
config:
  pins: {rgb: early}
inputs:
  trace: {file: box.vcd.gz}
expect:
  fault_details:
    - contains: {name: color-in-blanking, line: 47, pixel: 213, count: 1}
---
name: a pixel that nothing drives is magenta
device: vga-monitor
config:
  pins: {rgb: floating}
inputs:
  trace: {file: box.vcd.gz}
expect:
  fault_details:
    - contains: {name: unknown-level, line: 47, pixel: 516}
  screen:
    probes: [{x: 300, y: 20, rgb: [255, 0, 255]}, {x: 301, y: 20, rgb: [0, 0, 0]}]
---
name: a frame like no mode's, and then a clock that stops
device: vga-monitor
inputs:
  trace: {file: stopped.vcd.gz}
expect:
  mode: unknown
  faults: [sync-lost, unknown-mode]
  fault_details.0.cause: {contains: Both syncs stop}
  timing.v_total: 68
