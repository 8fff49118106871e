# One PAL signal through every machine of the composite bench. The picture captions leave line 18
# to the closed captions, and each decoder keys its window into the other's output.
name: a title, closed captions and picture captions share one tape
chain:
  - device: titler
    config: {frames: 10}
    inputs:
      source: bars
      title: {mode: box, size: 2, v: top, align: center, background: dim-blue, text: " Łódź ■ "}
    expect:
      warnings: []
  - device: caption-inserter
    config: {line: 18}
    inputs:
      # Start-up nulls; resume loading; row 15; "Hello!"; end of caption.
      pairs: 8080 8080 9420 9470 c8e5 ecec efa1 942f
    expect:
      warnings: []
  - device: picture-inserter
    config: {profile: plus, free_lines: [18]}
    inputs:
      pictures: {signer: 5}
    expect:
      pictures_sent: 5
      warnings: []
  - device: channel
    config: {preset: vhs, seed: 1}
  - device: picture-receiver
    config: {profile: plus, free_lines: [18]}
    expect:
      pictures_shown: 5
      packets_dropped: 0
  - device: caption-decoder
expect:
  rows: {15: Hello!}
  screen:
    within: 30
    probes:
      - {x: 492, y: 76, rgb: [255, 255, 255]} # the title's square
      - {x: 430, y: 76, rgb: [0, 0, 170]} # its box, over the magenta bar
      - {x: 60, y: 512, rgb: [0, 0, 0]} # the caption's box, over the white bar
      - {x: 545, y: 375, rgb: [255, 255, 255]} # the signer's window, over the blue bar
      - {x: 320, y: 300, rgb: [0, 191, 0]} # the program
figures: [screen]
