name: drop-frame timecode, and a damaged word that costs only itself
device: cea608
inputs:
  captions: {file: sloppy.scc}
expect:
  cues.0.start: {approx: 60.12673s, within: 10us} # 00:00:59;26 is frame 1796, and EOC is 6 later
  cues.0.end: {approx: 61.99527s, within: 10us} # 00:01:02;00 is frame 1858
  cues.1.start: {approx: 3600.16323s, within: 10us} # 01:00:00;00 is frame 107892
  cues.1.text: Tw!
  scc: {contains: "00:01:00;04\t942f 942f"}
  warnings.0: {matches: 'sloppy.scc:7: Skipped "efz0"'}
---
name: non-drop timecode, text without parity, and a row that runs over
device: cea608
inputs:
  captions: {file: no-parity.scc}
expect:
  cues.0.start: {approx: 3603.93367s, within: 10us} # frame 108010
  cues.0.text: This rog
  warnings.0: {contains: no parity bits}
  warnings.1: {matches: "^01:00:00:06: Row 15 runs past"}
---
name: the overflow can be kept
device: cea608
config: {overflow: keep}
inputs:
  captions: {file: no-parity.scc}
expect: {cues.0.text: This row is long}
---
name: subtitles are wrapped and sent on time, or with a warning
device: cea608
config: {at: 11s}
inputs:
  captions: {file: talk.srt}
expect:
  cues.0.start: {approx: 2.002s, within: 10us}
  cues.0.end: {approx: 4.004s, within: 10us}
  cues.1.text: "This line is too long\nfor one row of captions."
  cues.2.start: {approx: 9.009s, within: 10us}
  rows: {1: "           Too quick."}
  warnings.length: 1
  warnings.0: {matches: 'too slow for "Too quick.": it appears 12 frames'} # 2 + 13 pairs, in 3 frames
save: {cues: talk.vtt, scc: talk.scc}
---
name: Thai text is known by its letters
device: cea608
config: {channel: CC2}
inputs:
  captions: {text: "ที่นี่\nป่า", style: roll-up, rows: 2}
expect:
  rows: {14: ที่นี่, 15: ป่า}
  pairs: {matches: "^1c25 1c25 1cad 1cad 1ce0 1ce0 37d5 68b9 d568 "}
---
name: captions from video
chain:
  - {device: signal-generator, config: {standard: pal, frames: 4}}
  - {device: caption-inserter, config: {line: 18}, inputs: {pairs: 9420 9470 c8e9 942f}}
  - {device: cea608}
expect:
  cues: [{start: 0.12, end: 0.16, text: Hi}]
figures: [caption-line]
---
# End Of Caption is the fourth pair, and the erasure comes at 01:00:01;00.
name: at takes a timecode, which is counted as the file's are
device: cea608
inputs: {captions: {file: hour.scc}}
sweep: {at: ["01:00:00;02", "01:00:00;03", "01:00:00:03", "01:00:00;29", "01:00:01;00"]}
expect:
  rows: {each: [{}, {15: Hi}, {15: Hi}, {15: Hi}, {}]}
