# The open on-board in level 1, with an STM on its bus. See docs/devices.md for how to start it.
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
    at: 220
    length: 100
    acceleration: 1.1
    service_brake: 1.2
    patience: 15 s
    journey:
      - start_mission: {level: L1}
      - expect: {mode: SR}
      - drive: {to: 420, speed: 60, stop: false}
      - expect: {mode: FS}
      - drive: {to: 560, speed: 60}
      - expect: {mode: OS}
      - end_mission
  balises:
    kind: balise
    line: open-evc-level-1
