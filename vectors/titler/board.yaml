name: a title over the test card
device: titler
inputs:
  source: card
  title:
    mode: box
    v: bottom
    align: center
    size: 2
    background: dim-blue
    rows:
      - {text: " Łódź 1999 ", color: yellow}
      - spans: [" ", {text: "●", color: red, blink: true}, " WAKACJE "]
expect:
  text: "Łódź 1999\n● WAKACJE"
  keyed.0: 19008 # 22 cells of 4 x 216
  warnings: []
figures: [screen]
---
name: brightness lifts black by a quarter of white for each volt
device: titler
config: {brightness: 3.5V}
inputs: {source: black, title: "█"}
expect:
  screen: {within: 2, probes: [{x: 50%, y: 50%, rgb: [64, 64, 64]}]}
---
name: at exactly 4 V the switch still shows the title
device: titler
config: {fast_blank: 4V}
inputs: {source: black, title: "█"}
expect:
  screen: {within: 12, probes: [{x: 62, y: 60, rgb: [255, 255, 255]}]}
---
name: with EN cleared the RAM keeps its text, and nothing is drawn
device: titler
inputs: {title: Hi, i2c: BA 79 42}
expect: {text: Hi, keyed: [0, 0, 0, 0]}
---
name: command E sets P01 and clears P00 and P04
device: titler
config: {frames: 1}
inputs: {i2c: BA 79 C2}
expect:
  pins:
    file: ports.vcd
    align: none
    from: 1ms
    ignore: [HSYNC, VSYNC, R, G, B, I, FB]
---
name: command E clears P01 and sets P00 and P04
device: titler
config: {frames: 1}
inputs: {i2c: BA 79 C2 D1}
expect:
  pins:
    file: other-ports.vcd
    align: none
    from: 1ms
    ignore: [HSYNC, VSYNC, R, G, B, I, FB]
