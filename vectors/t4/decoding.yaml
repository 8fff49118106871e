# The TIFF files were written by libtiff, and modem.g3 by Netpbm's pbmtog3.
name: two pages of Group 3 in strips, low bit first, with fill
device: t4
inputs:
  picture: {file: two-pages-g3.tif}
expect:
  picture: {file: two-pages.pbm}
  pages.0.bits: 845
  pages.1.bits: 525
  pages.1.width: 77
  bits: 1370
  row_bits.length: 85
figures: [picture]
---
name: one page of two
device: t4
inputs:
  picture: {file: two-pages-g3.tif}
  page: 2
expect:
  bits: 525
---
name: Group 4 with 0 for black
device: t4
inputs:
  picture: {file: min-is-black-g4.tif}
expect:
  picture: {file: thesis-sample.pbm}
---
name: a bare stream from a modem runs to its end code
device: t4
config: {coding: t4-1d, bit_order: lsb-first}
inputs:
  data: {file: modem.g3}
  width: 112
expect:
  picture: {file: thesis-sample.pbm}
  warnings: []
---
name: a hex dump of a two-dimensional stream
device: t4
config: {coding: t4-2d}
inputs:
  data: {file: thesis-sample-2d.hex}
  width: 112
expect:
  picture: {file: thesis-sample.pbm}
---
name: code after the last row is reported
device: t4
inputs: {data: 2A 61 21 07 E0, width: 112, height: 2}
expect:
  row_bits: [19, 13]
  data: 2A 61 21 07
  warnings.0: {contains: "goes on after row 2, which ends at bit 32"}
---
# H(2,0) H(2,2) V0, then P V0 V0 V0. The pass is over the empty run, as libtiff reads it.
name: the next row may refer to an empty run
device: t4
inputs: {data: 2E 1B 97 E3 C0, width: 8}
expect:
  row_codes.1.modes: P V0 V0 V0
  picture:
    probes:
      - {x: 3, y: 1, rgb: [255, 255, 255]}
      - {x: 4, y: 1, rgb: [0, 0, 0]}
      - {x: 6, y: 1, rgb: [255, 255, 255]}
