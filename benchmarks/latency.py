"""From a state request to its order, over UDP at SL4, beside a bare trio UDP echo.

Both servers are processes of their own. One client times both in turns, with the same calls and frames.
"""

import socket
from statistics import median
from time import sleep

from benchmarks.outside_stm import OutsideStm, outside_stm
from benchmarks.process import folder, free_port, started
from benchmarks.table import Row, spread

_ROUNDS = 1000
# The quiet before each of the two, and how often the echo is exercised before its turn.
_MANNERS = {
    "each after 5 ms of quiet": (0.005, 0),
    "back to back": (0.0, 0),
    "only the echo kept warm": (0.0, 10),
}
_ECHO = """
import sys, trio
async def main():
    sock = trio.socket.socket(type=trio.socket.SOCK_DGRAM)
    await sock.bind(("127.0.0.1", int(sys.argv[1])))
    while True:
        await sock.sendto(*await sock.recvfrom(300))
trio.run(main)
"""


def measure() -> list[Row]:
    echo = "127.0.0.1", free_port(socket.SOCK_DGRAM)
    with folder() as out, started("-c", _ECHO, echo[1]), outside_stm(out) as stm:
        return [
            _row(manner, [_round(stm, echo, *how) for _ in range(_ROUNDS)])
            for manner, how in _MANNERS.items()
        ]


def _round(stm: OutsideStm, echo: tuple[str, int], quiet: float, warm_up: int) -> tuple[float, float]:
    stm.connect()
    request = stm.request()
    for _ in range(warm_up):
        stm.exchange(request, echo)
    seconds = []
    for server in echo, stm.evc:
        if quiet:
            sleep(quiet)
        took, answer = stm.exchange(request, server)
        seconds.append(took)
    stm.disconnect(answer)
    return seconds[1], seconds[0]


def _row(manner: str, rounds: list[tuple[float, float]]) -> Row:
    ours, echoes = zip(*rounds, strict=True)
    return Row(
        f"State request to order, UDP, SL4, {manner}",
        spread(ours),
        f"bare trio echo, median {median(echoes) * 1e6:.0f} µs",
        f"{median(ours) / median(echoes):.1f} times",
        "3 or less",
    )
