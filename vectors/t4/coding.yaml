# Expected codes are libtiff's (tiffcp), or are worked from the tables of T.4 where a comment says so.
# thesis-sample.pbm is the 55-row bitmap of the picture caption thesis: see docs/t4.md.
name: the thesis's sample takes 845 bits in Group 4
device: t4
inputs:
  picture: {file: thesis-sample.pbm}
expect:
  bits: 845
  ratio: {approx: 7.29, within: 0.005}
  data: 2a612107fc20fee9c2217b50fabcc3a7c6c3af943943943affffffc7c111d3f6328dbfa0bea978a1bd17cd2f38f412040aff16bc50bf313d208111d2fbf8ffff7e4355ff8f608baffec7e432096e77557417ee3f8f723fff862d2bff83695b097f4474911d765705f6b8
  row_codes.0: {modes: "H(50,10) V0", code: "001010100110000100 1"}
  row_codes.14.modes: V0 H(1,1) H(1,1) H(1,1) VL1 V0 V0 V0
  row_bits.14: 43 # printed as 48
  mode_bits: {vertical: 548, horizontal: 241, pass: 56, run: 0, eol: 0}
  mode_counts: {vertical: 313, horizontal: 21, pass: 14, run: 0, eol: 0}
  picture: {file: thesis-sample.pbm}
figures: [compression, coding-modes, picture]
save: {picture: thesis-sample.tif}
---
name: Group 3, one-dimensional
device: t4
config: {coding: t4-1d}
inputs:
  picture: {file: thesis-sample.pbm}
expect:
  data: {file: thesis-sample-1d.hex}
  row_codes.0.modes: EOL W50 B10 W52
  mode_bits.eol: 660 # 55 rows of 12 bits
  picture: {file: thesis-sample.pbm}
---
name: Group 3, two-dimensional
device: t4
config: {coding: t4-2d}
inputs:
  picture: {file: thesis-sample.pbm}
expect:
  data: {file: thesis-sample-2d.hex}
  mode_bits.eol: 715 # each end-of-line code has a tag bit
  picture: {file: thesis-sample.pbm}
figures: [compression]
---
name: with k = 4 the third row is two-dimensional too
device: t4
config: {coding: t4-2d, k: 4}
inputs:
  picture: {file: thesis-sample.pbm}
expect:
  row_codes.2.modes: EOL V0 V0 V0
  row_codes.4.modes: {matches: ^EOL W}
---
name: a checkerboard grows three times
device: t4
inputs:
  picture: {file: checkerboard.png}
expect:
  bits: 43275
  picture: {file: checkerboard.png}
---
# By the tables: 001, white 2560 + 128 + 12, black 64 + 6. The stream ends with two EOLs.
name: long runs take make-up codes
device: t4
inputs:
  picture: {file: long-runs.pbm}
expect:
  row_codes.0.code: "0010000000111111001000100000000011110010"
  stream: 20 3F 22 00 F2 00 10 01
---
name: the thesis's split sends one word for each run
device: t4
config: {split_long_runs: true}
inputs:
  picture: {file: long-runs.pbm}
expect:
  row_codes.0.modes: H(2560,0) H(128,0) H(12,64) H(0,6)
  picture: {file: long-runs.pbm}
---
# The ramp's levels are 0, 17, 34 and so on. Four are below a quarter of 255.
name: grey is cut at the threshold
device: t4
config: {threshold: 25%}
inputs:
  picture: {file: ramp.pgm}
expect:
  row_codes.0.modes: H(0,4) V0
