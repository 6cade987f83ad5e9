version: 1
title: Start-up to CO (OS)
departures:
  - The end conditions give CS, though the steps stop in CO.
  - Messages 25 and 26 give 1 for Configuration, which is 2.
  - On the STM side, the calls to the other functions are timed by Ts6, as the delay table has it, and not by Ts7.
    Message 31, which no step sends, goes with the status.
  - On the on-board side, no step has message 10, though its requirements are listed. It is expected as in 2a.9.
start: {level: L1, mode: OS, train_data: valid}
parameters:
  state: PO
  limit: FI002.Ts9
  cab: A
  direction: forward
  train_data: valid
  etcs_data:
    STM-175: {L_TRAIN: 400, V_MAXTRAIN: 24, tractions: [{}]}
    STM-176: {}
    STM-177: {}
    STM-178: {}
evc:
  requirements: [5.3.1.1 a, 6.2.1.1, 6.4.1.1, 7.1.2.2 b, 8.2.1.4, 8.2.1.5, 8.2.1.6, 8.3.1.2, 10.1.1.4, 10.1.1.5 b,
                 10.3.2.4 A1, 10.3.2.4 A2, 10.4.1.1, 10.4.1.2, 10.4.1.4, 10.4.1.5, 10.4.1.6, 10.4.1.8, 10.4.1.9,
                 10.5.1.1 b, 10.6.1.1 b, 11.1.1.1 b, 11.1.1.1.1, 11.1.1.2, 11.1.1.3 b, 16.2.1.2, 16.3.1.4]
  variants: {safety_level: [SL4, SL2, SL0], address: [50, 60, 69, 70, 79, 126]}
  prefers: {dmi_channel: 3}
  steps:
    - {step: 1 and 2, do: connect to STM Control}
    - {at: version + 1 s, send: {STM-181: 1, STM-15: PO}}
    - {step: 3, at: addresses + 0.5 s, do: connect, with: {to: jd}}
    - do: expect the odometer
    - step: 4
      at: addresses + 0.75 s
      do: connect to the TIU
      with: {train_status: {M_TITR_STATUS: "off", M_TIDIR_STATUS: $direction, M_TICAB_STATUS: $cab}}
    - {step: 5, at: addresses + 1 s, do: connect to the BIU}
    - {step: 6, at: addresses + 1.25 s, do: connect, with: {to: dmi}}
    - {step: 7, at: addresses + 7 s, do: request CO, mark: ordered}
    - {step: 8, do: report CO on every connection}
    - {at: reported, expect: $etcs_data, within: FI002.Ts20}
    - at: ordered + 12 s
      send: {STM-161: {T_JD: 20000, M_DATA: [1, 2, 3]}, STM-15: CO}
      via: jd
  end:
    state: CO
    established: [control, dmi, tiu, biu, jd]
    not_established: [other_dmi]
    display: {mode: $mode, level: $level, train_data: $train_data}
stm:
  requirements: [6.2.1.1, 6.3.1.3, 6.4.1.1, 7.1.2.3, 8.2.1.3, 8.2.1.4, 9.2.1.2 1, 9.2.1.2 2, 9.3.1.3 b, 9.3.1.4,
                 16.2.1.2]
  variants:
    - {}  # as the rig has it
    - {safety_level: SL4, address: [50, 70]}
    - {safety_level: SL2, address: [60, 79]}
    - {safety_level: SL0, address: [69, 126]}
  prefers: {needs: [{caption: Brake class}]}
  steps:
    - {step: 1, do: power the STM up}
    - {step: 2, at: called + 1 s, do: accept the version}
    - {at: called + 5 s, do: send the addresses, mark: addresses}
    - {at: called + 5 s, do: send the status, with: {dmi_channel: 3}, mark: status}
    - do: expect calls to the TIU, BIU and JD
    - {at: status, do: expect a call, with: {to: dmi}}
    - {at: tiu_called + 1 s, do: send the train interface}
    - {at: biu_called + 0.5 s, do: send the brake interface}
    - {step: 3, do: expect the CO request, mark: T3}
    - step: 4
      at: T3 + 3 s
      send: {STM-14: CO}
    - {expect: {STM-15: CO}, within: 10 s}
    - {expect: {STM-15: CO}, via: tiu, within: 10 s}
    - {expect: {STM-15: CO}, via: biu, within: 10 s}
    - {expect: {STM-15: CO}, via: dmi, within: 10 s}
    - {step: 5, at: T3 + 6 s, do: send the ETCS data}
  end:
    state: CO
    established: [control]
    not_established: [other_dmi]
