name: a row that runs past the width
device: t4
inputs: {data: 2A 61 21 07 E0, width: 59}
expect_error: "row 1 at bit 11: the row reaches 60 pixels and the width is 59"
---
name: bits that are no code word
device: t4
inputs: {data: C0 7F FF, width: 8}
expect_error: "row 3 at bit 2: 0000000 does not start with a mode"
---
name: a stream that stops short
device: t4
inputs: {data: 2A 61 21, width: 112, height: 3}
expect_error: truncated after 1 of 3 rows
---
name: a stream without a width
device: t4
inputs: {data: FF}
expect_error: without "width"
---
name: a truncated TIFF
device: t4
inputs:
  picture: {file: truncated.tif}
expect_error: "truncated.tif: byte 100: .*truncated"
---
name: a TIFF given as bare code
device: t4
inputs: {data: {file: two-pages-g3.tif}, width: 112}
expect_error: give it as "picture"
---
name: a page that is not there
device: t4
inputs: {picture: {file: two-pages.pbm}, page: 3}
expect_error: the last page is 2
