# A white picture takes one field.
name: an overlap gives the earliest time that fits
device: picture-caption
inputs:
  pictures: [{file: white.pbm.gz}]
  cues:
    - {time: "00:00:01:24", picture: 1}
    - {time: "00:00:01:24", picture: 1}
expect_error: "00:00:01:24 overlaps .* earliest time that fits is 00:00:02:00"
---
name: a picture of the wrong size is refused with both sizes
device: picture-caption
inputs: {pictures: {file: ../t4/thesis-sample.pbm}}
expect_error: 112x55, and the system sends 112x128
---
name: and is fitted on request
device: picture-caption
config: {fit: contain}
inputs: {pictures: {file: ../t4/thesis-sample.pbm}}
expect: {pictures_right: 1}
---
name: frames run to 24
device: picture-caption
inputs: {cues: [{time: "00:00:00:25", command: hide}]}
expect_error: frames run to 24
---
name: the thesis profile has no text
device: picture-caption
inputs: {cues: [{text: Hello}]}
expect_error: cannot send text
---
name: NTSC has no room for it
chain:
  - {device: signal-generator, config: {standard: ntsc, frames: 1}}
  - picture-receiver
expect_error: need PAL
