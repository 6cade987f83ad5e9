version: 1
title: The transition to level 0 leads to UN
parameters: {to: L0}
evc:
  requirements: ["4.6.2 row 11 columns 5, 6, 7, 8, 16", "4.6.3 [21]", 4.7.2, 4.5.2.1]
  variants:
    - {level: LNTC, mode: SN, stm: working}
    - {level: [L1, L2, L3], mode: [FS, LS, OS, SR]}
  prepare:
    - do: the mode and the level are displayed
    - speed: 10 km/h
    - {do: pass the announcement, with: {level: L0}}
  steps:
    - {step: 1, do: pass the border, mark: border}
    - {step: 2, do: the driver acknowledges and that is recorded, with: {what: level, action: 6}}
    - {step: 3, at: border, do: the mode is recorded, with: {m_mode: 4}}
    - {step: 4 and 5, at: border, do: the symbol is shown and recorded, with: {symbol: MO16, bit: 31}}
  end:
    display: {mode: UN, level: L0, symbols: [LE01, MO16]}
  probe:
    # UN shows no permitted speed (SUBSET-026 4.7.2). It is V_NVUNFIT, 100 km/h, and none of the former limits.
    - speed: 98 km/h
    - {forbid: {display: {supervision: {not: normal}}}, for: $reaction}
    - speed: 102 km/h
    - {expect: {display: {supervision: overspeed}}, anew: true, within: $reaction}
    - speed: 109 km/h
    - {expect: {display: {supervision: intervention, symbols: ST01}}, anew: true, within: $reaction}
    # No authority is left, so level 1 trips the train.
    - balises: {nid_bg: 4, packets: {41: {D_LEVELTR: 32767, M_LEVELTR: L1, L_ACKLEVELTR: 0}}}
    - {expect: {display: {mode: TR, messages: No MA received at level transition}}, within: $reaction}
