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
