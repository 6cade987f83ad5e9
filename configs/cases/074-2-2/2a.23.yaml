version: 1
title: Start-up to CO (SL)
like: 2a.10
departures:
  - The train data are to be revalidated once the desk is closed in SB (SUBSET-026 A.3.4.1.2 k), so they cannot
    be valid in SL, and STM-175 and STM-176 are not expected.
start: {mode: SL, train_data: invalid}
parameters:
  train_data: [invalid, unknown]
  etcs_data: {STM-177: {}, STM-178: {}}
  cab: none
evc:
  variants: {safety_level: SL4}
stm:
  variants: {}
