"""The standards' variables and layouts, as data.

The SUBSET-026 layouts follow issue 3.6.0. They were compared with the ERTMSFormalSpecs transcriptions of
3.4.0 and 2.3.0d. Where those disagree:

- 12, 15: V_LOA and T_LOA, as in the test specifications, and not the V_EMA and T_EMA of 3.6.0.
- 51, 70, train-to-track 11: M_AXLELOADCAT in version 2, where 3.4.0 keeps M_AXLELOAD.
- 79: M_POSITION has 24 bits in version 2 (20 in 3.4.0), and 20 in version 1.
- 203: M_NVEBCL and M_NVKVINT have 4 and 7 bits, unlike in 2.3.0d.
- Train-to-track 2 is in 2.1 only, and matches an independent on-board's. It is known in 2.0 too, so that a
  2.1 on-board's message reads with the default version.
- Message 38 is known up to 2.0. Message 159 needs packet 2 or 3 in 2.1 only.

In version 1:

- 3: no Q_NVLOCACC at its end, which real telegrams confirm. The N_NVSTFF of 3.4.0 is V_NVSTFF, and the
  one-bit Q_SCALE of its packet 39 has two. NID_STM is NID_NTC throughout, as in chapter 6.
- 51: the profile follows only if Q_TRACKINIT is 0, as in 2.3.0d and 4.0.0.
- 76, and M_LOADINGGAUGE in 70, are withdrawn by chapter 6 but kept so that old telegrams can be read.
  143 is in 2.3.0d alone, and unknown here.

SUBSET-027 gives N_BRAKE_CONF as 1 to 16 in 4 bits with no coding, so raw 0 stands for one.
"""
