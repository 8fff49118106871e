name: 7E1 with a spike in one character and bad parity in the next
device: logic-analyzer
config: {protocol: uart, baud: 10000, data_bits: 7, parity: even, glitch: 10us}
inputs:
  trace: {file: uart-7e1.csv}
expect:
  text: OK
  errors.length: 1
  errors.0.kind: parity
  errors.0.time: {approx: 1.2ms, within: 1ns}
figures: [timing]
---
name: without the glitch filter the spike flips a bit
device: logic-analyzer
config: {protocol: uart, baud: 10000, data_bits: 7, parity: even}
inputs:
  trace: {file: uart-7e1.csv}
expect:
  text: NK
  errors.length: 2
  rate: {approx: 10000, within: 2%}
---
name: the baud rate is measured when it is not given
chain:
  - {device: logic-analyzer, name: sender, config: {protocol: uart, baud: 31250}, inputs: {send: [90 3C 55]}}
  - {device: logic-analyzer, config: {protocol: uart}}
expect:
  bytes: 90 3C 55
  rate: {approx: 31250, within: 0.1%}
---
name: a wrong baud rate is named
chain:
  - {device: logic-analyzer, name: sender, config: {protocol: uart, baud: 28800}, inputs: {send: [52 55 52]}}
  - {device: logic-analyzer, config: {protocol: uart, baud: 32609}}
expect:
  warnings.0: {matches: "The pulses suggest 2880. baud, not 32609"}
  errors.0.kind: framing
---
name: odd parity on an inverted line, and then a break
device: logic-analyzer
config: {protocol: uart, baud: 10000, parity: odd, inverted: true}
inputs:
  trace: {file: rs232-8o1.csv}
expect:
  bytes: 41 00
  errors: [{contains: {kind: break, time: {approx: 1.4ms, within: 1ns}}}]
---
name: a spike is no start bit, and a character that the capture cuts off is told
device: logic-analyzer
config: {protocol: uart, baud: 10000}
inputs:
  trace: {file: uart-cut.csv}
expect:
  text: A
  errors: [{contains: {kind: cut-off}}]
