"""`etcs-emu decode` of one message, beside Python doing nothing."""

from statistics import median

from benchmarks.process import EMULATOR, run
from benchmarks.table import Row

_TRIES = 30


def measure() -> list[Row]:
    commands = (*EMULATOR, "decode", "stm", "09060e00c900"), ("-c", "pass")
    tries = [[run(*command).seconds for command in commands] for _ in range(_TRIES)]
    ours, bare = map(median, zip(*tries, strict=True))
    beside = f"`python -c pass`, {bare * 1000:.0f} ms"
    return [
        Row(
            "`decode` of one message", f"{ours * 1000:.0f} ms", beside, f"{ours / bare:.1f} times", "state it"
        )
    ]
