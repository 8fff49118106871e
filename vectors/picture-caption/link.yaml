# The last request before the gap is at 61.4 ms, and the first after it at 301.4 ms.
name: a pulled cable freezes the clock, and sending goes on afterwards
device: picture-inserter
config:
  link: {unplugged: [{from: 80ms, to: 300ms}]}
inputs: {pictures: {signer: 2}}
expect:
  link_events:
    - {time: 0s, state: waiting-signal, clock: "00:00:00:00"}
    - {time: {approx: 1.74ms, within: 0.05ms}, state: sending, clock: "00:00:00:00"}
    - {time: {approx: 161.8ms, within: 0.1ms}, state: no-signal, clock: "00:00:00:02"}
    - {time: {approx: 301.8ms, within: 0.1ms}, state: sending, clock: "00:00:00:02"}
  pictures_sent: 2
figures: [line-timing]
---
name: the printed firmware's baud rate is too far from the PC's
device: picture-caption
config:
  link: {inserter_baud: 32609}
inputs: {pictures: {signer: 1}}
expect:
  link_state: waiting-signal
  pictures_sent: 0
  warnings.0: {contains: never heard a request}
---
# 49 characters of 10 bits take 25.5 ms at 19200 baud, and there are 19 ms.
name: a slow link cannot fill a field in time
device: picture-caption
config:
  link: {baud: 19200, inserter_baud: 19200}
inputs: {pictures: {signer: 1}}
expect:
  pictures_right: 0
  warnings.0: {contains: did not reach the inserter}
---
name: a second inserter warns that it overwrites the first
chain:
  - {name: first, device: picture-inserter, inputs: {pictures: {file: white.pbm.gz}}}
  - {name: second, device: picture-inserter, inputs: {pictures: {file: white.pbm.gz}}}
expect:
  first.warnings: []
  second.warnings.0: {matches: "line 320, .* 326, 327 was overwritten"} # 22 bytes reach line 327
