# The receiver alone: it knows nothing of what was sent.
name: the picture off a tape is the one that was sent
chain:
  - {device: picture-inserter, inputs: {pictures: {file: ../picture-caption/bar.pbm.gz}}}
  - {device: channel, config: {preset: vhs}}
  - picture-receiver
expect:
  pictures: {file: ../picture-caption/bar.pbm.gz}
  packets_dropped: 0
  visible: true
  warnings: []
figures: [screen, line-timing]
---
name: text and a user's own data arrive whole
chain:
  - device: picture-inserter
    config: {profile: plus}
    inputs:
      cues: [{text: Łódź ที่นี่}, {data: 00 03 03 03 FF, data_type: 200}]
  - {device: picture-receiver, config: {profile: plus}}
expect:
  texts.0.text: Łódź ที่นี่
  data.0: {contains: {type: 200, data: 00 03 03 03 FF}}
  pictures_shown: 0
---
# A 1 is 900 mV, so at a quarter of that it stays under the slicer's 250 mV.
name: a signal below the slicing level gives nothing, until the level is lowered
chain:
  - {device: picture-inserter, config: {level: 225mV}, inputs: {pictures: {signer: 1}}}
  - picture-receiver
sweep: {picture-receiver.slice_level: [250mV, 110mV]}
expect: {pictures_shown: {each: [0, 1]}}
---
name: the wrong profile shows nothing, and says so
chain:
  - {device: picture-inserter, config: {profile: plus}, inputs: {pictures: {signer: 2}}}
  - picture-receiver
expect:
  pictures_shown: 0
  warnings.0: {contains: "profile: thesis"}
---
name: a file with no video in it is refused
device: picture-receiver
inputs: {video: {file: ../tv/silence.s16.gz, rate: 13.5MHz}}
expect_error: sync
---
name: text that the font cannot draw is told at the receiver
chain:
  - {device: picture-inserter, config: {profile: plus}, inputs: {cues: [{text: 5 zł}]}}
  - {device: picture-receiver, config: {profile: plus}}
expect:
  warnings.0: {contains: The receiver's font lacks "ł"}
