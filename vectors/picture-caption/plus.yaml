# The signer in these scenarios is synthetic, and its movements are no real sign language.
name: a signer over VHS tape, with text and the window moved
device: picture-caption
config: {profile: plus, channel: vhs, position: upper-left}
inputs:
  pictures: {signer: 2}
  cues:
    - {picture: 1, text: สวัสดี Hello}
    - {picture: 2, position: upper-right, data: C0FFEE, data_type: 99}
  source: card
expect:
  pictures_right: 2
  position: {x: 372, y: 60}
  texts.0.text: สวัสดี Hello
  data.0: {contains: {type: 99, data: C0FFEE}}
figures: [screen, line-timing]
---
name: twenty pictures a second, with one bit in a thousand wrong
device: picture-caption
config:
  profile: plus
  channel: {bit_error_rate: 0.001}
inputs: {pictures: {signer: 30}}
expect:
  pictures_right: 30
  pictures_wrong: 0
  pictures_per_second: {min: 20}
  bytes_corrected: {min: 10} # about 0.77 a frame
figures: [compression, channel-use, pictures]
save: {pictures: signer.gif}
---
name: a damaged picture is never shown
device: picture-caption
config:
  profile: plus
  channel: {bit_error_rate: 1%}
inputs: {pictures: {signer: 6}}
expect: {pictures_wrong: 0, pictures_lost: {min: 1}}
---
name: the viewer's position overrides the sender's
device: picture-caption
config:
  profile: plus
  position: upper-right
  viewer: {position: {x: 0, y: 0}}
inputs: {pictures: {file: white.pbm.gz}, source: black}
expect:
  screen:
    probes:
      - {x: 70, y: 60, rgb: [255, 255, 255]}
      - {x: 490, y: 120, rgb: [0, 0, 0]}
    within: 8
---
name: a still picture is sent again, so a late receiver has it within a second
device: picture-caption
config: {profile: plus, join: 40ms}
inputs:
  pictures: {signer: 1}
  cues: [{picture: 1}, {time: "00:00:01:02", text: Still there}]
expect:
  picture_times: [{min: 500ms, max: 1040ms}]
  pictures_right: 1
---
name: line 18 is left to closed captions
chain:
  - {device: signal-generator, config: {frames: 10}}
  - {device: caption-inserter, config: {line: 18}, inputs: {pairs: 9429 9429 9470 9470 c849}}
  - {device: picture-inserter, config: {profile: plus, free_lines: [18]}, inputs: {pictures: {signer: 2}}}
  - {device: picture-receiver, config: {profile: plus, free_lines: [18]}}
  - device: cea608
expect:
  picture-inserter.warnings: []
  picture-receiver.pictures_shown: 2
  rows: {15: HI}
---
# The version 1 stream of a known picture must never change. Its parity and checksum are held
# against independent values in the unit tests.
name: the stored stream of version 1
device: picture-inserter
config: {profile: plus}
inputs: {pictures: {signer: 3}}
expect: {packets: {file: version-1.txt}}
---
name: text stands in a black box under the window
device: picture-caption
config: {profile: plus}
inputs: {cues: [{text: I I I}], source: bars}
expect:
  screen:
    probes: [{x: 342, y: 512, rgb: [0, 0, 0]}, {x: 342, y: 490, rgb: [0, 191, 0]}]
    within: 30
---
# Some blocks are past mending, and the changes after them refer to a picture that never came.
name: a change to a lost picture is never shown
device: picture-caption
config:
  profile: plus
  channel: {bit_error_rate: 0.5%}
inputs: {pictures: {signer: 20}}
expect: {pictures_wrong: 0, pictures_right: {min: 1}, pictures_lost: {min: 1}}
---
name: letters that the font lacks and a third row are told
device: picture-caption
config: {profile: plus}
inputs:
  cues:
    - text: Łódź
    - text: "one\ntwo\nthree"
    - text: "█ café ที่นี่\n12345678901234567890123456789012"
expect:
  warnings:
    - "inputs.cues.0: The receiver's font lacks \"Ł\", \"ź\": each shows as a block"
    - 'inputs.cues.1: The text is cut before "three": it takes 3 rows, and the screen shows 2 of 32 characters'
