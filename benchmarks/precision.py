"""How exactly an outside device's delay is measured, and how punctually the bench sends a stimulus."""

import json
from time import perf_counter, sleep

from benchmarks.outside_stm import outside_stm
from benchmarks.process import EMULATOR, folder, run
from benchmarks.table import Row, spread
from emulator.trace.file import SENT, TraceReader

_DELAYS = 0.001, 0.01, 0.1
_ROUNDS = 300
_STATUS_TO_REQUEST = "FI002.Ts19"
_STIMULI, _INTERVAL_MS = 300, 37.3


def measure() -> list[Row]:
    return [*map(_delay, _DELAYS), _stimuli()]


def _delay(seconds: float) -> Row:
    """The device stamps its read and its write itself, so the time that it takes to wake is an error."""
    own = []
    with folder() as out:
        with outside_stm(out) as stm:
            for _ in range(_ROUNDS):
                stm.connect()
                request = stm.request()
                sleep(max(0, stm.read_at + seconds - perf_counter()))
                own.append(perf_counter() - stm.read_at)
                stm.disconnect(stm.exchange(request, stm.evc)[1])
                sleep(0.005)
        delays = [record.content for record in TraceReader(out / "trace.msgpack") if record.kind == "delay"]
    measured = [delay["seconds"] for delay in delays if delay["name"] == _STATUS_TO_REQUEST]
    return Row(
        f"Error in measuring an outside device's {seconds * 1000:g} ms",
        spread([abs(ours - its) for ours, its in zip(measured, own, strict=True)]),
        "its own time stamps",
        "",
        "median 500 µs or less",
    )


def _stimuli() -> Row:
    offsets_ms = [round(number * _INTERVAL_MS, 1) for number in range(1, _STIMULI + 1)]
    steps = [
        {"train": {"traction": False}, "mark": "T0"},
        *({"train": {"traction": False}, "at": f"T0 + {offset} ms"} for offset in offsets_ms),
        {"expect": {"display": {"mode": "SB"}}, "within": "1 s"},
    ]
    with folder() as out:
        case = out / "stimuli.yaml"
        case.write_text(json.dumps({"version": 1, "title": "Stimuli", "evc": {"steps": steps}}))
        run(*EMULATOR, "test", case, "--transport", "udp", "--out", out)
        trace = TraceReader(next(out.rglob("*.msgpack")))
        first, *times = [each.time for each in trace if (each.port, each.kind) == ("tiu1", SENT)][
            -1 - _STIMULI :
        ]
    late = [time - first - offset / 1000 for time, offset in zip(times, offsets_ms, strict=True)]
    return Row(
        "Lateness of a stimulus on sockets", spread(late), "the time that the case gives", "", "state it"
    )
