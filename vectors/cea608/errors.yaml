name: a word that is not a pair
device: cea608
inputs: {pairs: 9420 94}
expect_error: Cannot read "94" as a caption pair
---
name: no input
device: cea608
expect_error: Give one of "pairs", "captions" and "video"
---
name: two inputs
device: cea608
inputs: {pairs: 9420, captions: {text: Hi}}
expect_error: not both
---
name: a file that is not captions
device: cea608
inputs:
  captions: {file: thai.png}
expect_error: Cannot read the file as captions
---
name: a cue that ends before it starts
device: cea608
inputs:
  captions: {cues: [{start: 2s, end: 1s, text: Hi}]}
expect_error: must end after it starts
---
name: a timecode with a frame that does not exist
device: cea608
config: {at: "00:00:03:30"}
inputs: {pairs: 9420}
expect_error: frames run to 29
