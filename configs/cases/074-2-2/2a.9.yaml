version: 1
title: Start-up to CO of an STM that needs Specific NTC Data (TR)
departures:
  - On the on-board side, the printed times put the CO request (step 4) before the data need (step 3), which would
    fail the STM by L16. The request follows the data need at once, and steps 6 to 9 keep their distance from step 5.
  - Message 24 has NID_DRV_LANG for NID_STMSTATE.
  - The header ends the STM side with the DE request, and messages 25 and 17 are there for it, but no step sends
    them. Step 6 is added.
  - The end conditions have the other DMI channels established, though no step connects them. They are not checked.
  - The last variable of STM-178 is M_NVKTINT, and the mode of STM-5 is M_MODESTM (SUBSET-058), in all cases.
start: {level: L1, mode: TR}
parameters: {state: CO, limit: FI002.Ts9, train_status: {M_TICAB_STATUS: A}, cab: A, direction: forward}
evc:
  requirements: [5.3.1.1 a, 6.2.1.1, 6.3.1.3, 6.4.1.1, 7.1.2.2 b, 8.2.1.5, 8.2.1.6, 8.3.1.2, 10.1.1.4, 10.1.1.5 b,
                 10.3.2.4 A1, 10.3.2.4 A2, 10.4.1.1, 10.4.1.2, 10.4.1.4, 10.4.1.5, 10.4.1.6, 10.4.1.8, 10.4.1.9,
                 10.5.1.1 b, 10.6.1.1 b, 11.1.1.1 b, 11.1.1.1.1, 11.1.1.2, 11.1.1.3 b, 16.2.1.2, 16.3.1.4]
  variants: {safety_level: [SL4, SL2, SL0]}
  steps:
    - {step: 1 and 2, do: connect to STM Control}
    - {step: 3, at: version + 4 s, send: {STM-181: 1, STM-15: PO}}
    - {step: 4, at: status + 1 s, do: request CO, mark: T4}
    - {step: 5, at: T4 + 8 s, send: {STM-15: CO}, mark: reported}
    - expect:
        STM-175: {L_TRAIN: 400, V_MAXTRAIN: 24, tractions: [{}]}
        STM-176: {}
        STM-177: {NID_OPERATIONAL_STM: 0x4711FFFF}
        STM-178: {}
      within: FI002.Ts20
    - {step: 6, at: reported + 0.5 s, do: connect, with: {to: jd}}
    - do: expect the odometer
    - {step: 7, at: reported + 1 s, do: connect to the TIU}
    - {step: 8, at: reported + 1.5 s, do: connect to the BIU}
    - {step: 9, at: reported + 11 s, do: connect, with: {to: dmi}}
  end:
    state: CO
    established: [control, dmi, tiu, biu, jd]
    display: {mode: TR, level: L1, train_data: valid}
stm:
  requirements: [6.2.1.1, 6.3.1.3, 6.4.1.1, 7.1.1.2, 7.1.2.1, 7.1.2.3, 8.2.1.3, 8.2.1.4, 8.3.1.3, 8.3.1.5, 9.2.1.2 1,
                 9.2.1.2 2, 9.3.1.3 b, 9.3.1.4 b, 16.2.1.2]
  requires: {needs: [{caption: Brake class}]}
  steps:
    - {step: 1, do: power the STM up}
    - {step: 2, at: called + 1 s, do: accept the version}
    - {at: called + 1.5 s, do: send the status, mark: status}
    - {at: called + 2 s, do: send the addresses, mark: addresses}
    - {at: called + 2 s, send: {STM-31: $dmi_channel, STM-30: 0x656E}}
    # The STM may have entered CO by the time that it calls.
    - {at: addresses, expect: {STM-1: $version}, via: tiu, within: FI002.Ts6, mark: T2}
    - {at: addresses, expect: {STM-1: $version}, via: biu, within: FI002.Ts6, mark: T3}
    - {at: addresses, expect: {STM-1: $version}, via: jd, within: FI002.Ts6}
    - {at: addresses, expect: {STM-1: $version}, via: dmi, within: FI002.Ts6}
    - {at: T2 + 5 s, do: send the train interface}
    - {at: T3 + 5 s, do: send the brake interface}
    - {step: 3, do: expect the CO request, mark: T4}
    - step: 4
      at: T4 + 0.5 s
      send: {STM-14: CO}
      mark: ordered
    - {expect: {STM-15: CO}, within: 10 s, mark: T5}
    - {step: 5, at: T5 + 0.5 s, do: send the ETCS data}
    - {at: ordered, expect: {STM-15: CO}, via: tiu, within: 10 s}
    - {at: ordered, expect: {STM-15: CO}, via: biu, within: 10 s}
    - {at: ordered, expect: {STM-15: CO}, via: jd, within: 10 s}
    - {at: ordered, expect: {STM-15: CO}, via: dmi, within: 10 s}
    - {at: ordered, forbid: {STM-13: [DE, CS]}, for: 8 s}
    - step: 6
      send: {STM-184: start}
    - do: send the train data
    - {expect: {STM-13: DE, STM-15: CO}, together: true, within: 10 s}
  end:
    state: CO
    established: [control]
