# The open on-board in level 2, under our RBC. See docs/devices.md for how to start it.
version: 1
transport: udp
nodes:
  evc:
    kind: open-evc
  lzb:
    kind: stm
    nid_stm: 9
    bus: 47079
  train:
    kind: train
    at: 270
    length: 100
    acceleration: 1.1
    service_brake: 1.2
    patience: 15 s
    journey:
      - start_mission: {level: L2}
      - expect: {mode: SR}
      - drive: {to: 1150, speed: 100}
      - expect: {mode: FS, level: L2}
      - end_mission
      - wait: 2 s
  balises:
    kind: balise
    line: level-2
  rbc:
    kind: rbc
    line: level-2
    system_version: "2.1"  # to 2.0 the on-board answers with a malformed message 159
    radio: 30993
    unchecked_macs: [evc]
