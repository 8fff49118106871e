# The signer in these scenarios is synthetic, and its movements are no real sign language.
name: a signer over VHS tape, as the thesis sends it
device: picture-caption
config: {channel: vhs}
inputs: {pictures: {signer: 4}, source: card}
expect: {pictures_sent: 4, pictures_right: 4, pictures_wrong: 0, link_state: sending, warnings: []}
figures: [screen, line-timing, compression, channel-use]
---
# T.6 codes each white row as V0, a single 1: 128 rows are 16 bytes of FF.
name: a white picture's packet, and commands without data
device: picture-caption
inputs:
  pictures: {file: white.pbm.gz}
  cues: [{picture: 1, command: hold}, {command: show-held}, {command: 4}]
expect:
  packets:
    - 030303 01 0010 FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF 00
    - 030303 03 0000 00
    - 030303 04 0000 00
  pictures_per_second: {approx: 16.667, within: 0.001} # one picture in three fields
  visible: false
---
# The window starts 41.5 us after sync on line 205 and is 9.33 us by 128 rows: on the TV's 720x576,
# columns 429 to 554 and rows 364 to 491. Behind it is black.
name: the window is keyed where the thesis puts it
device: picture-caption
inputs: {pictures: {file: white.pbm.gz}, source: black}
expect:
  screen:
    probes:
      - {x: 432, y: 364, rgb: [255, 255, 255]}
      - {x: 550, y: 491, rgb: [255, 255, 255]}
      - {x: 424, y: 400, rgb: [0, 0, 0]}
      - {x: 559, y: 400, rgb: [0, 0, 0]}
      - {x: 490, y: 363, rgb: [0, 0, 0]}
      - {x: 490, y: 492, rgb: [0, 0, 0]}
    within: 40
---
# The sender's clock starts with the first request, so frame F goes out from 20 ms + F x 40 ms.
name: all six display commands, from a CSV cue list
device: picture-caption
inputs:
  pictures: {signer: 3}
  cues: {file: cues.csv}
expect:
  pictures_right: 3
  picture_times:
    - {min: 80ms, max: 160ms} # show: when decoded
    - {approx: 340ms, within: 1ms} # swap: as its header arrives
    - {approx: 580ms, within: 1ms} # show-held came while hidden; unhide shows it
  visible: true
figures: [pictures]
---
name: the viewer switches the window off
device: picture-caption
config:
  viewer: {switch_at: [60ms]}
inputs: {pictures: [{file: white.pbm.gz}], source: black}
expect:
  pictures_right: 1
  visible: false
  screen: {probes: [{x: 490, y: 400, rgb: [0, 0, 0]}], within: 8}
---
name: a receiver that joins in mid-picture takes the next
device: picture-caption
config: {join: 60ms}
inputs: {pictures: {signer: 2}}
expect: {pictures_right: 1, pictures_wrong: 0}
---
name: the thesis's split of long runs works when both ends use it
device: picture-caption
config: {split_long_runs: true}
inputs: {pictures: {file: bar.pbm.gz}}
expect: {pictures_right: 1}
---
name: and fails when only one does
chain:
  - device: picture-inserter
    config: {split_long_runs: true}
    inputs: {pictures: {file: bar.pbm.gz}}
  - device: picture-receiver
expect: {pictures_shown: 0, packets_dropped: 1}
---
# Drawn from the thesis's figures, not by the inserter: 24 bits of 2 us from 12 us, high bit first.
# A white picture's packet is in fields 1 and 4, and the first has 01 for its stop byte.
name: a signal made elsewhere is read, and a wrong stop byte drops its packet
device: picture-receiver
inputs:
  video: {file: two-packets.u8.gz, rate: 4MHz}
expect:
  picture_times: [{approx: 60ms, within: 1ms}]
  packets_dropped: 1
---
name: the first field shows the even rows
device: picture-caption
inputs: {pictures: {file: top-row.pbm.gz}, source: black}
expect:
  screen:
    probes: [{x: 490, y: 364, rgb: [0, 0, 0]}, {x: 490, y: 365, rgb: [255, 255, 255]}]
    within: 8
