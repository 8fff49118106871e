# The golden pictures come from exact fractions and the top-left rule, not from the LAL4 program.
name: the report's three triangles, in a tenth of its instructions
device: triangle-machine
inputs:
  triangles:
    - {vertices: [[58, 29], [71, 57], [120, 67]], color: 255}
    - {vertices: [[81, 31], [84, 55], [124, 59]], color: 66}
    - {vertices: [[14, 60], [14, 96], [141, 98]], color: 138}
expect:
  stopped: end
  instructions: {max: 348878}
  framebuffer: {file: scene.pgm.gz}
  semantics_agree: true
  profile.0.label: spanPixels
  warnings: []
  screen:
    probes:
      - {x: 320, y: 224, rgb: [0, 255, 255]}
      - {x: 360, y: 190, rgb: [0, 34, 34]}
      - {x: 56, y: 380, rgb: [0, 170, 170]}
      - {x: 55, y: 380, rgb: [0, 0, 0]}
figures: [screen, profile, reciprocals]
---
name: clipped, flat, thin and degenerate triangles, in the interpreter
device: triangle-machine
config: {semantics: interpreter}
inputs:
  background: 2
  triangles:
    - {vertices: [[-30, 20], [40, -25], [25, 45]], color: 15}
    - {vertices: [[200, 60], [120, 150], [130, 70]], color: 9}
    - {vertices: [[159, 0], [160, 119], [158, 0]], color: 12}
    - {vertices: [[50, 10], [110, 10], [80, 40]], color: 6}
    - {vertices: [[110, 10], [80, 40], [140, 40]], color: 11}
    - {vertices: [[-1024, 100], [1023, 20], [1023, 24]], color: 13}
    - {vertices: [[10, 80], [20, 90], [40, 110]], color: 15}
    - {vertices: [[70, 90], [70, 90], [70, 90]], color: 15}
expect:
  framebuffer: {file: edges.pgm.gz}
figures: [framebuffer]
