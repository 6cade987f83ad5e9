"""Runs `etcs-emu`, and the programs beside it, as processes of their own."""

import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter
from typing import NamedTuple

EMULATOR = ("-m", "emulator")

_BYTECODE = tempfile.TemporaryDirectory()
_ENVIRONMENT = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": _BYTECODE.name}


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    """The most that was resident."""
    status: int


@contextmanager
def started(*arguments: object, cores: int | None = None) -> Iterator["subprocess.Popen[bytes]"]:
    """Python with these arguments, for as long as the block lasts."""
    argv = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(
        argv, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=_ENVIRONMENT
    ) as child:
        try:
            if cores:
                os.sched_setaffinity(child.pid, sorted(os.sched_getaffinity(0))[:cores])
            yield child
        finally:
            child.terminate()


def usage(child: "subprocess.Popen[bytes]", since: float) -> Usage:
    """Waits for its end."""
    _, status, used = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return Usage(
        perf_counter() - since, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, child.returncode
    )


def run(*arguments: object, cores: int | None = None) -> Usage:
    """It must succeed."""
    since = perf_counter()
    with started(*arguments, cores=cores) as child:
        used = usage(child, since)
    if used.status:
        raise RuntimeError(f"python {' '.join(map(str, arguments))} ended with status {used.status}")
    return used


def compile_modules() -> None:
    """As installing does."""
    with folder() as out:
        run(*EMULATOR, "test", "076-4060300/1", "--out", out)
        run(*EMULATOR, "run", "--transport", "sim", "--metrics", "127.0.0.1:0", "--out", out)


@contextmanager
def folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def free_port(kind: socket.SocketKind) -> int:
    with socket.socket(type=kind) as sock:
        sock.bind(("127.0.0.1", 0))
        return int(sock.getsockname()[1])
