name: every command once
device: titler
inputs:
  i2c:
    - BA 2A 35 13 C1 7A 0C FF 81 4D # 4D is command F only in bank 00
    - BA 79 1E 43 52 6D 74 9B A6 B9 C2
    - BA 78 4D
expect:
  registers: {BS: 0, T: 12, A: 0xA8, D: 30, M: 0, Bp: 1, EN: 1, Hp: 0, Vp: 0, S: 2, BF: 3, BR: 1,
    Ap: 1, V: 45, H: 41, P04: 0, P01: 1, P00: 0, RGBI: 13}
  ram.165: 2099 # 41h x 32 + 13h
  ram.166: 8172 # FFh x 32 + 0Ch
  ram.167: 4140 # 81h x 32 + 0Ch
  listing.4.meaning: RAM A5h = "A" in red, blinking
  listing.7.meaning: RAM A6h = space, background dim-cyan
  listing.9.meaning: no command in bank 10
  listing.12.meaning: divisor 30, 7.5 MHz dots
  listing.12.command: "6"
  listing.12.bank: "01"
---
name: other addresses, and reads, are not acknowledged
device: titler
inputs:
  i2c: [BA 79, A0 14, BB 15, BA D1]
expect:
  acks: [[true, true], [false, false], [false, false], [true, true]]
  bytes: 79 D1
  registers.D: 16
  warnings:
    - "The PCA8515 cannot be read: BBh is for factory tests"
    - "Nothing is sent to the PCA8515 in transfer 2: its address byte is BAh, not A0h"
---
name: a capture drives the chip, which answers for itself
device: titler
inputs:
  trace: {file: ../logic-analyzer/i2c-faults.csv, pins: {scl: Channel 1, sda: Channel 0}}
expect:
  transfers: [BA, "48"]
  acks: [[true], [false]]
  registers.BS: 0 # The cut-off byte began like a bank command.
  warnings.0: {contains: STOP after 4}
---
name: a capture leaves no room for a title
device: titler
inputs:
  trace: {file: ../logic-analyzer/eeprom-read.vcd}
  title: Hello
expect_error: cannot go with "title"
