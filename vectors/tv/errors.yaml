name: no sync
device: tv
inputs:
  video: {file: silence.s16.gz, rate: 13.5MHz}
expect_error: No sync pulses were found
---
name: a wrong rate, with the one that fits
device: tv
inputs:
  video: {file: progressive.u8.gz, rate: 13.5MHz}
expect_error: sample rate looks wrong.*6 MHz for PAL
---
name: less than a field
device: tv
inputs:
  video: {file: two-lines.csv}
expect_error: "less than a field: it lasts 160 µs"
---
name: an inverted signal
device: tv
inputs:
  video: {file: progressive.u8.gz, rate: 6MHz, gain: -1}
expect_error: upside down
---
name: a rate that is only 5% out
device: tv
inputs:
  video: {file: progressive.u8.gz, rate: 6.3MHz}
expect_error: sample rate looks wrong.*6 MHz for PAL
