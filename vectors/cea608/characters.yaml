name: the ten codes that are not ASCII, and the special set, as in 47 CFR 15.119 (g)
device: cea608
inputs:
  pairs: 9429 9140 2adc 5edf e0fb 7cfd fe7f 91e0 91b0 9131 9132 91b3 9134 91b5 91b6 9137 9138 91b9
    91ba 913b 91bc 913d 913e 91bf
expect:
  rows: {1: áéíóúç÷Ññ█, 2: ®°½¿™¢£♪à èâêîôû}
---
# As libzvbi has them. It draws 12 29 and 12 2A, a quote and a dash, with other code points.
name: each extended character replaces the hyphen before it
device: cea608
inputs:
  pairs: 9429 9140 ad80 9220 ad80 92a1 ad80 92a2 ad80 9223 ad80 92a4 ad80 9225 ad80 9226 ad80 92a7
    ad80 92a8 ad80 92ab ad80 922c ad80 92ad ad80 92ae ad80 922f ad80 92b0 ad80 9231 ad80 9232
    ad80 92b3 ad80 9234 ad80 92b5 ad80 92b6 ad80 9237 ad80 9238 ad80 92b9 ad80 92ba ad80 923b
    ad80 92bc ad80 923d ad80 923e ad80 92bf 91e0 ad80 1320 ad80 13a1 ad80 13a2 ad80 1323 ad80
    13a4 ad80 1325 ad80 1326 ad80 13a7 ad80 13a8 ad80 1329 ad80 132a ad80 13ab ad80 132c ad80
    13ad ad80 13ae ad80 132f ad80 13b0 ad80 1331 ad80 1332 ad80 13b3 ad80 1334 ad80 13b5 ad80
    13b6 ad80 1337 ad80 1338 ad80 13b9 ad80 13ba ad80 133b ad80 13bc ad80 133d ad80 133e ad80
    13bf
expect:
  rows:
    1: ÁÉÓÚÜü‘¡*©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»
    2: ÃãÍÌìÒòÕõ{}\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘
---
# The middle of column c is at x = 56 + 16c, and that of row 1 at y = 76.
name: (h)(1) a block in each color, and one that keeps its color in italics
device: cea608
inputs:
  pairs: 9429 9140 7f80 91a2 7f80 91a4 7f80 9126 7f80 91a8 7f80 912a 7f80 912c 7f80 91ae 7f80
expect:
  screen:
    probes:
      - {x: 72, y: 76, rgb: [255, 255, 255]}
      - {x: 104, y: 76, rgb: [0, 255, 0]}
      - {x: 136, y: 76, rgb: [0, 0, 255]}
      - {x: 168, y: 76, rgb: [0, 255, 255]}
      - {x: 200, y: 76, rgb: [255, 0, 0]}
      - {x: 232, y: 76, rgb: [255, 255, 0]}
      - {x: 264, y: 76, rgb: [255, 0, 255]}
      - {x: 296, y: 76, rgb: [255, 0, 255]}
---
name: a background code replaces the space before it
device: cea608
inputs:
  #      RDC  row 1 " " blue " A"
  pairs: 9429 9140 2080 10a4 20c1
expect:
  rows: {1: "  A"}
  screen: {probes: [{x: 88, y: 76, rgb: [0, 0, 255]}]}
