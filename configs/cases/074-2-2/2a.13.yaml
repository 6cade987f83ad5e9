version: 1
title: Start-up to CO (PS)
like: 2a.10
departures:
  - The train data cannot be valid after entering SH (SUBSET-026 4.10), so STM-175 and STM-176
    are not expected.
start: {mode: PS, train_data: invalid}
parameters:
  train_data: [invalid, unknown]
  etcs_data: {STM-177: {}, STM-178: {}}
  cab: none
evc:
  variants: {safety_level: SL4}
stm:
  variants: {}
