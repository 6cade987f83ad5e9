"""`run`: a rig, live."""

import gc
import os
import shlex
import signal
import sys
from collections.abc import Collection
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import click

from emulator.cli import completion
from emulator.cli.options import (
    limits_option,
    out_option,
    output_folder,
    parse_time,
    parsed,
    transport_option,
)
from emulator.errors import InputError
from emulator.faults.control import TOKEN_VARIABLE, serve
from emulator.files import shipped
from emulator.files.output import claim
from emulator.hosts.plan import Transport
from emulator.limits import read_limits
from emulator.rig.entry import Rig
from emulator.rig.file import read_rig
from emulator.running import RunningRig
from emulator.watch.board import Board, board_for
from emulator.watch.log import Log, WaitLog, logger
from emulator.watch.metrics import watch
from emulator.watch.server import serve_metrics
from emulator.watch.silence import Silence
from emulator.watch.view import View, nodes_table
from transports.links.sockets import Address, listening, parse_address
from transports.service import NEVER

_ENDLESS_SIMULATION = 60.0
_LONG_TRACE_BYTES = 16 * 1024 * 1024


class _Run(click.Command):
    """Lets one `--only` take several nodes."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        for arg in args:
            if spread[-2:-1] == ["--only"] and not arg.startswith("-") and not Path(arg).suffix:
                spread.append("--only")
            spread.append(arg)
        return super().parse_args(ctx, spread)


@click.command(cls=_Run)
@click.argument("rig_name", metavar="[RIG]", default="demonstration", shell_complete=completion.rigs)
@transport_option("the rig's")
@click.option("--for", "seconds", metavar="TIME", callback=parsed(parse_time), help="Such as 30s or 5min.")
@click.option("--only", metavar="NODE...", multiple=True, help="Run these nodes, and wait for the others.")
@click.option("--metrics", metavar="HOST:PORT", callback=parsed(parse_address), help="Serve metrics here.")
@click.option("--control", metavar="HOST:PORT", callback=parsed(parse_address), help="Take faults here.")
@limits_option
@out_option
def run(
    rig_name: str,
    transport: Transport | None,
    seconds: float | None,
    only: tuple[str, ...],
    metrics: Address | None,
    control: Address | None,
    limits: str | None,
    out: Path | None,
) -> None:
    """Run a rig until its journey ends, the time is up or it is stopped.

    RIG is a file, or the name of a shipped rig. Without it, the demonstration runs.
    """
    rig = read_rig(rig_name)
    if limits:
        rig = replace(rig, limits=read_limits(shipped.find("limits", limits)))
    control = control or rig.control
    log = logger()
    with ExitStack() as stack:
        running = stack.enter_context(RunningRig(rig, transport, only=only, with_faults=bool(control)))
        if control:
            served = stack.enter_context(
                serve(running, listening(control), os.environ.get(TOKEN_VARIABLE, ""))
            )
            log.info("taking faults", control=str(served))
        for number in signal.SIGINT, signal.SIGTERM:
            stack.callback(signal.signal, number, signal.signal(number, lambda *_: running.stop()))
        view = View(running.simulated)
        board = board_for(rig, running, view.changed)
        if address := metrics or (None if running.simulated else rig.metrics):
            served = stack.enter_context(
                serve_metrics(watch(rig, running, board), running, listening(address))
            )
            log.info("serving metrics", url=f"http://{served}/metrics")
        trace = output_folder(out, "run") / "trace.msgpack"
        claim(trace.parent, [trace.name, "report.html"])
        running.record(trace, _command(rig_name, transport, seconds, only, limits))
        _announce(rig, running)
        if seconds is None and running.simulated and not running.unfinished:
            seconds = _ENDLESS_SIMULATION
            log.info(f"the rig has no journey: simulating {seconds:.0f} s (see --for)")

        _show(rig, running, board, stack.enter_context(view))
        silence = Silence(running.plans, [name for name, entry in rig.nodes.items() if entry.external])
        if silence.unheard:
            running.observers.append(silence)
        gc.freeze()  # a full collection holds every node up, so it gets less to do, and more seldom
        stack.callback(gc.set_threshold, *gc.get_threshold())
        gc.set_threshold(700, 10, 100)
        try:
            running.run(NEVER if seconds is None else seconds)
        except OSError as error:
            raise InputError(f"the run was cut short: {error}") from None

    view.console.print(
        "", nodes_table(running.now(), board), "", running.summary.table(running.simulated), ""
    )
    for name, failure in running.failures.items():
        view.console.print(f"{name} did not finish its journey: {failure}")
    view.console.print(f"Report: {_report(trace)}", soft_wrap=True)
    view.console.print(f"Trace: {trace}", soft_wrap=True)
    _warn_of(silence.unheard, rig)
    if running.summary.violations or running.failures:
        sys.exit(1)


def _announce(rig: Rig, running: RunningRig) -> None:
    log, addresses = logger(), running.addresses
    for name in running.here:
        for warning in rig.nodes[name].warnings(name, rig):
            log.warning(warning, node=name)
        if ports := {at.port: str(where) for at, where in addresses.items() if at.node == name}:
            log.info("listening", node=name, **ports)


def _show(rig: Rig, running: RunningRig, board: Board, view: View) -> None:
    """Has the view and the log follow the rig."""
    running.observers += [board, Log()]
    running.on_delay.append(view.measured)
    running.on_round.append(lambda now: view.refresh(now, board, running.summary))
    first_addresses = {name: next(iter(entry.addresses.values()), None) for name, entry in rig.nodes.items()}
    waits = WaitLog({name: str(address) for name, address in first_addresses.items() if address})
    waits.update(0.0, running.waiting.missing)
    running.on_round.append(lambda now: waits.update(now, running.waiting.missing))


def _warn_of(unheard: Collection[str], rig: Rig) -> None:
    for name, entry in rig.nodes.items():
        if name in unheard:
            places = ", ".join(f"{port} at {address}" for port, address in entry.addresses.items())
            advice = f"is it on, and are its addresses right?{places and f' The rig has its {places}.'}"
            click.echo(f"warning: nothing was heard from the real device {name}: {advice}", err=True)


def _command(
    rig: str, transport: Transport | None, seconds: float | None, only: tuple[str, ...], limits: str | None
) -> str:
    options = [("transport", transport), ("for", seconds and f"{seconds:g}s"), ("limits", limits)]
    options += [("only", node) for node in only]
    words = [word for name, value in options if value for word in (f"--{name}", str(value))]
    return shlex.join(["etcs-emu", "run", rig, *words])


def _report(trace: Path) -> str:
    """Reading a long trace would hold up a rig that has been told to stop."""
    if trace.stat().st_size > _LONG_TRACE_BYTES:
        return f"`{shlex.join(['etcs-emu', 'report', str(trace.parent)])}` writes it"
    from emulator.report.run import write_run_report

    return str(write_run_report(trace.parent))
