# The pins matcher. Icarus made the hello dumps from display.v.
name: a Verilog design is the model, clock for clock
device: vga-text
inputs: {text: "Hello, world!"}
expect:
  pins: {file: hello.vcd.gz}
---
name: a short dump is compared over a stated stretch, with its pins spelt out
device: vga-text
inputs: {text: "Hello, world!"}
expect:
  pins:
    file: hello-top.vcd.gz
    pins: {hsync: dut.hs, rgb: "rgb[11:0]"}
    from: 1.1ms # the first row of text is lines 35 to 50, of 32 us each
    to: 1.7ms
---
# Written by hand. Transfers start every 7 cycles of 20 ns, and are acknowledged in their cycle 3.
name: a read repeats its byte in all four lanes, and the data bus is otherwise 0
device: vga-text
inputs:
  transfers:
    - {address: FEFF1000, data: "41"}
    - {address: FEFF1000, data: C5}
    - {address: FEFF1000}
expect:
  bus:
    file: answers.vcd
    align: none
    ignore: [opb_clk, opb_select, opb_rnw, opb_abus, opb_dbus]
