# The open on-board under test. The bench plays the STMs and the RBC. See docs/devices.md for how to start it.
version: 1
transport: udp
nodes:
  evc: {kind: open-evc}
  stm: {kind: stm, nid_stm: 9, bus: 47079}
  stm1: {kind: stm, nid_stm: 1, bus: 47071}
  stm2: {kind: stm, nid_stm: 2, bus: 47072}
  stm3: {kind: stm, nid_stm: 3, bus: 47073}
  stm4: {kind: stm, nid_stm: 4, bus: 47074}
  stm5: {kind: stm, nid_stm: 5, bus: 47075}
  stm6: {kind: stm, nid_stm: 6, bus: 47076}
  stm7: {kind: stm, nid_stm: 7, bus: 47077}
  rbc:
    kind: rbc
    line: level-2
    radio: 30993
    unchecked_macs: [evc]
