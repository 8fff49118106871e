name: a correct design, with nothing configured
device: vga-monitor
inputs:
  trace: {file: good.vcd.gz}
expect:
  mode: 640x480@60
  faults: []
  frame_count: 1
  pin_names: {hsync: tb.hsync, vsync: tb.vsync, rgb: tb.rgb}
  timing.pixel_clock: {approx: 25.175MHz, within: 0.1kHz}
  timing.h_total: 800
  timing.v_total: 525
  screen: {file: bars.png}
figures: [screen, line-timing, frame-timing]
---
name: pins mapped by hand, with red and blue exchanged
device: vga-monitor
config:
  pins: {hsync: tb.hsync, red: "rgb[1:0]", green: "rgb[3], rgb[2]", blue: "rgb[5:4]"}
inputs:
  trace: {file: good.vcd.gz}
expect:
  screen:
    probes:
      - {x: 0, y: 200, rgb: [255, 255, 255]}
      - {x: 120, y: 10, rgb: [0, 255, 255]} # the yellow bar
      - {x: 440, y: 200, rgb: [0, 0, 170]} # the red bar, at two thirds
      - {x: 638, y: 478, rgb: [0, 0, 0]}
      - {x: 639, y: 478, rgb: [255, 255, 255]}
