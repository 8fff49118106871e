# Each difference between the design as printed and the corrected one.
name: the original loses the first pixel column and shows the next row's instead
device: vga-text
config: {variant: original}
inputs:
  text: "A\n█"
expect:
  timing.h_back_porch: 50
  timing.h_front_porch: 14
  faults: [active-position, color-in-blanking]
  screen:
    probes:
      - {x: 6, y: 16, rgb: [255, 255, 255]}
      - {x: 7, y: 16, rgb: [0, 0, 0]}
      - {x: 639, y: 0, rgb: [255, 255, 255]}
figures: [pipeline, line-timing]
---
name: without its blank pin, the original has color in blanking
chain:
  - {device: vga-text, config: {variant: original}, inputs: {text: "\n█"}}
  - {device: vga-monitor, config: {pixel_clock: 25MHz, pins: {blank: none}}}
expect:
  faults: [color-in-blanking]
  fault_details.0.pixel: 785
---
name: the corrected controller is black while blanked
chain:
  - {device: vga-text, inputs: {text: "\n█"}}
  - {device: vga-monitor, config: {pixel_clock: 25MHz, pins: {blank: none}}}
expect:
  faults: []
---
name: a read right after another takes its ghost acknowledge
device: vga-text
config: {variant: original}
inputs:
  text: AB
  transfers: [{address: FEFF1000, idle: 1}, {address: FEFF1001}]
expect:
  reads: 41 41
  warnings.0: {contains: ghost}
figures: [bus-cycle]
---
name: three idle cycles let the ghost pass
device: vga-text
config: {variant: original}
inputs:
  text: AB
  transfers: [{address: FEFF1000}, {address: FEFF1001}]
expect:
  reads: 41 42
  acknowledges: 8
  warnings: []
---
name: the corrected controller takes transfers back to back
device: vga-text
config: {idle_cycles: 0}
inputs:
  text: AB
  transfers: [{address: FEFF1000}, {address: FEFF1001}]
expect:
  reads: 41 42
  acknowledges: 4
  bus_time: {approx: 320ns, within: 1ps} # four transfers of four cycles
figures: [bus-cycle]
