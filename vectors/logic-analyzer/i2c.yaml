name: a register read in a simulator's dump, with open-drain wires
device: logic-analyzer
config: {protocol: i2c}
inputs:
  trace: {file: eeprom-read.vcd}
expect:
  channels: {scl: tb.i2c_scl, sda: tb.i2c_sda}
  transfers: [A0 12, A1 C5]
  acks: [[true, true], [true, false]]
  listing.2.meaning: read at 50h
  rate: {approx: 100kHz, within: 0.1%}
  errors: []
figures: [timing]
---
name: a STOP inside a byte is reported with its time
device: logic-analyzer
config:
  protocol: i2c
  pins: {scl: Channel 1, sda: Channel 0}
inputs:
  trace: {file: i2c-faults.csv}
expect:
  transfers: [BA, "48"]
  acks: [[true], [false]]
  errors.length: 1
  errors.0.kind: short-byte
  errors.0.time: {approx: 147.5us, within: 1ns}
  warnings: ["I2C error at 147.5 µs: STOP after 4 of a byte's 8 bits"]
figures: [timing]
---
name: channels with no telling names must be mapped
device: logic-analyzer
config: {protocol: i2c}
inputs:
  trace: {file: i2c-faults.csv}
expect_error: Cannot find the scl pin.*Channel 0, Channel 1
---
name: the pattern generator's pins feed a second analyzer
chain:
  - {device: logic-analyzer, name: generator, config: {protocol: i2c}, inputs: {send: [BA 79 43, "00"]}}
  - {device: logic-analyzer, config: {protocol: i2c}}
expect:
  transfers: [BA 79 43, "00"]
  acks: [[true, true, true], [true]]
---
# A START and STOP with nothing between, then an address and half a byte. SDA changes in the very
# sample in which SCL rises, as it does when an analyzer is slow.
name: a coarse capture with an empty transfer, cut off
device: logic-analyzer
config: {protocol: i2c}
inputs:
  trace: {file: i2c-coarse.csv}
expect:
  transfers: [A0]
  errors:
    - {contains: {kind: no-address}}
    - {contains: {kind: no-stop}}
