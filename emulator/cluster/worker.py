"""The task that a Dask worker runs. It hands its share to a bench process, and waits.

In the worker's own process, runs would share the interpreter's lock and its garbage collector with Dask and
with each other, so their timers would be late. Nor could they be stopped.

Any release may call `carry`, so its first argument and a refusal stay plain text.
"""

import subprocess
import sys
import threading
from collections.abc import Callable, Collection, Iterator
from multiprocessing import Pipe

from distributed import get_worker

from emulator.cluster.release import release

_START = "import sys; sys.path[:] = sys.argv[1:]; from emulator.cluster.bench_process import serve; serve()"
_GLANCE = 0.2
_TIME_TO_END = 5.0

_thread = threading.local()
"""Each of the worker's threads keeps its bench process, which takes a second to start."""
_under_way: dict[str, list[bytes]] = {}
"""The messages so far, by the task's key."""


class _Unwanted(Exception):
    """The campaign has ended, or the worker is closing."""


def carry(wanted: str, share: bytes) -> list[bytes] | str | None:
    """The bench process's messages, or why this worker is unfit, or nothing if the process has ended."""
    if (own := release()) != wanted:
        return f"it has {own}, and the client has {wanted}"
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    bench: _BenchProcess | None = getattr(_thread, "bench", None)
    if not (bench and bench.release == own and bench.is_alive):
        if bench:
            bench.end()
        bench = _thread.bench = _BenchProcess(own)

    def is_unwanted() -> bool:
        """Dask cannot stop a thread: it only marks the task."""
        return bool(task.state == "cancelled" or worker.status.name.startswith("clos"))

    messages = _under_way[task.key] = []
    try:
        for message in bench.ask(share, is_unwanted):
            messages.append(message)
        return messages
    except _Unwanted:
        bench.end()
    except (EOFError, OSError):
        bench.end()
        if not bench.has_started:
            return "its bench process does not start: see the worker's log"
    finally:
        del _under_way[task.key]
    return None


def messages_so_far(keys: Collection[str]) -> dict[str, list[bytes]]:
    """For a client that cannot wait for its tasks to end."""
    return {key: messages.copy() for key, messages in _under_way.copy().items() if key in keys}


class _BenchProcess:
    def __init__(self, release: str) -> None:
        self.release = release
        self.has_started = False
        self._pipe, theirs = Pipe()
        with theirs:  # in a session of its own, Ctrl-C at the worker does not reach it
            self._process = subprocess.Popen(
                [sys.executable, "-c", _START, *sys.path], stdin=theirs.fileno(), start_new_session=True
            )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, share: bytes, is_unwanted: Callable[[], bool]) -> Iterator[bytes]:
        if not self.has_started:
            self._receive(is_unwanted)
            self.has_started = True
        self._pipe.send_bytes(share)
        while message := self._receive(is_unwanted):
            yield message

    def end(self) -> None:
        self._pipe.close()
        try:
            self._process.wait(_TIME_TO_END)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _receive(self, is_unwanted: Callable[[], bool]) -> bytes:
        while not is_unwanted():
            if self._pipe.poll(_GLANCE):
                return self._pipe.recv_bytes()
        raise _Unwanted
