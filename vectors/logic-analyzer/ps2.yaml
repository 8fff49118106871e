name: Caps Lock, the host's answer, and a byte that is inhibited and sent again
device: logic-analyzer
config: {protocol: ps2, from: 0}
inputs:
  trace: {file: caps-lock.sr}
expect:
  bytes: 58 FA 1C
  host_bytes: ED
  keys: [CapsLock, a]
  rate: {approx: 12.5kHz, within: 0.1%}
  errors.length: 1
  errors.0.kind: inhibited
figures: [timing]
---
name: a capture or bytes to send must be given
device: logic-analyzer
config: {protocol: ps2}
expect_error: Give either "trace"
---
name: wrong parity, no stop bit and a clock that stops, and then a good key
device: logic-analyzer
config: {protocol: ps2}
inputs:
  trace: {file: ps2-faults.csv}
expect:
  bytes: 1C 1C 1B
  keys: [s]
  errors:
    - {contains: {kind: parity}}
    - {contains: {kind: framing}}
    - {contains: {kind: incomplete}}
---
name: a device that leaves Data high in the eleventh clock has not acknowledged
device: logic-analyzer
config: {protocol: ps2}
inputs:
  trace: {file: ps2-no-ack.csv}
expect:
  host_bytes: F4
  errors: [{contains: {kind: no-ack}}]
---
name: the pattern generator presses and releases a key
device: logic-analyzer
config: {protocol: ps2}
inputs: {send: [1C, F0 1C]}
expect:
  bytes: 1C F0 1C
  keys: [a]
  errors: []
