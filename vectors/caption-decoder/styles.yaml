# The built-in firmware. Rows are worked out by hand from 47 CFR 15.119.
name: pop-on shows only what End Of Caption has flipped in
device: caption-decoder
inputs:
  pairs: 9420 9420 9452 9452 d368 eff7 6e80 942f 942f 9470 c8e9 6464 e56e
expect:
  rows: {14: '    Shown'}
  page: 1
  pairs_missed: 0
  warnings: []
---
name: roll-up scrolls, shrinks and moves its window
device: caption-decoder
inputs:
  pairs: 94a7 ef6e e580 94ad f4f7 ef80 94ad f468 f2e5 e580 94ad e6ef 75f2 9426 1540
expect:
  rows: {3: two, 4: three, 5: four}
---
name: a base row too high for the window is lowered
device: caption-decoder
inputs:
  pairs: 9426 9140 6180 94ad 6280 94ad e380
expect:
  rows: {1: a, 2: b, 3: c}
---
name: roll-up erases both memories, and resumes in place after text
device: caption-decoder
inputs:
  pairs: 9420 9140 efec 6480 9425 e96e 942a f4e5 f8f4 9425 2070 ec61 e3e5 942f 8080 942f
expect:
  rows: {15: in place}
---
name: paint-on with backspace, tab and delete to end of row
device: caption-decoder
inputs:
  pairs: 9429 1540 43c1 54d3 94a1 15e0 6be5 e570 20f4 68e9 7380 15f2 97a1 94a4 e9f4
expect:
  rows: {5: CAT, 6: keep it}
---
name: special and extended characters
device: caption-decoder
inputs:
  pairs: 9429 9137 2045 92a1 ec80 91b9 c180 92b0
expect:
  rows: {15: ♪ Él A}
---
name: a full text page scrolls within the cycle budget
device: caption-decoder
config: {channel: T1}
inputs:
  pairs: 942a 67ef 6ee5 94ad f4ef 7080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080
    94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 94ad 8080 e56e 6480
figures: [cycle-budget, profile]
expect:
  rows: {1: top, 15: end}
  page: 4
  cycles_budget: 179968 # 480,000 - 586 x 512
  cycles_max: {max: 49409} # the thesis's firmware on the same pair
---
name: Thai marks stack on column 32, and nikhahit takes no column
device: caption-decoder
config: {channel: CC2}
inputs:
  pairs: 1c29 1cfe a16d 68a2 a43b d968
expect:
  rows: {15: '                            กํ่ขคปู่'}
---
name: channel 2 can be English
device: caption-decoder
config: {channel: CC2, language: english}
inputs:
  pairs: 1c29 54f7 ef80
expect:
  rows: {15: Two}
---
name: text channel 1 can be Thai
device: caption-decoder
config: {channel: T1, language: {T1: thai}}
inputs:
  pairs: 942a b9e9 d380
expect:
  rows: {1: น้ำ}
---
name: subtitles are encoded in their own language
device: caption-decoder
config: {channel: CC2}
inputs:
  captions:
    cues:
      - {start: 1s, end: 2s, text: First}
      - {start: 2s, text: Second}
expect:
  rows.15: {matches: '^ +Second$'}
---
name: every row has its preamble
device: caption-decoder
inputs:
  pairs: 9429 9140 c180 91e0 c280 9240 4380 92e0 c480 1540 4580 15e0 4680 1640 c780 16e0 c880 9740
    4980 97e0 4a80 1040 cb80 1340 4c80 13e0 cd80 9440 ce80 94e0 4f80
expect:
  rows: {1: A, 2: B, 3: C, 4: D, 5: E, 6: F, 7: G, 8: H, 9: I, 10: J, 11: K, 12: L, 13: M, 14: "N", 15: O}
---
name: a caption that is being loaded can be erased
device: caption-decoder
inputs:
  #      RCL  row 1 a   EOC  row 2 b   ENM  row 3 c   EOC
  pairs: 9420 9140 6180 942f 91e0 6280 94ae 9240 e380 942f
expect:
  rows: {3: c}
---
name: the displayed caption can be erased
device: caption-decoder
inputs:
  #      RDC  row 1 a   EDM  row 2 b
  pairs: 9429 9140 6180 942c 91e0 6280
expect:
  rows: {2: b}
---
name: text restart erases the page and starts at the top
device: caption-decoder
config: {channel: T1}
inputs:
  #      TR   a    CR   b    TR   c
  pairs: 942a 6180 94ad 6280 942a e380
expect:
  rows: {1: c}
