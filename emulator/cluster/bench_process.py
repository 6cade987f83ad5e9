"""The process in which a worker's runs take place. Its standard input is a socket to the worker.

It sends an empty message whenever it is ready for a share.
"""

import gc
import pickle
import signal
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Thread

from emulator.cluster.share import Message, Share
from emulator.errors import InputError


def serve() -> None:
    """Until the socket closes, be it in mid-run: a lost worker must let go of its real device."""
    worker = Connection(0)
    shares: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        with suppress(EOFError, OSError):
            while True:
                shares.put(worker.recv_bytes())
        signal.raise_signal(signal.SIGINT)
        shares.put(b"")

    signal.signal(signal.SIGINT, signal.default_int_handler)
    with suppress(KeyboardInterrupt, ConnectionError):
        Thread(target=listen, daemon=True).start()
        worker.send_bytes(b"")
        while share := shares.get():
            _carry_out(share, lambda message: worker.send_bytes(pickle.dumps(message)))
            worker.send_bytes(b"")
            gc.collect()  # runs on sockets put it off


def _carry_out(packed: bytes, hand_over: Callable[[Message], None]) -> None:
    try:
        share: Share = pickle.loads(packed)
        share.carry_out(hand_over)
    except ModuleNotFoundError as error:  # a plugin's
        hand_over(InputError(f"it lacks the module {error.name}"))
    except InputError as error:
        hand_over(error)
