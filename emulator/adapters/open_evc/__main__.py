"""Runs the peer, its adapter and an `etcs-emu` command together, in a network namespace of their own."""

import os
import secrets
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from random import Random
from typing import NoReturn

import click
import trio

from emulator.adapters.open_evc.entry import OpenEvcEntry
from emulator.adapters.open_evc.supply import Supply
from emulator.bench.run import MAX_LATENESS
from emulator.cli import print_error
from emulator.errors import InputError, first_of
from emulator.hosts.real_time import RealTimeHost
from emulator.rig.entry import Rig
from emulator.rig.file import check_transport, read_rig
from emulator.watch.log import Log
from emulator.wording import duration
from nodes.node import Environment
from nodes.rbc import RADIO

_UNSHARE = ("unshare", "--map-root-user", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh")


@click.command(context_settings={"allow_interspersed_args": False, "help_option_names": ["-h", "--help"]})
@click.option("--inside", is_flag=True, hidden=True)
@click.argument("binary", type=click.Path(exists=True, dir_okay=False, executable=True, path_type=Path))
@click.argument("command", type=click.Choice(["run", "test"]))
@click.argument("rig")
@click.argument("more", nargs=-1, type=click.UNPROCESSED)
def main(inside: bool, binary: Path, command: str, rig: str, more: tuple[str, ...]) -> None:
    """Runs or tests RIG with BINARY as its open on-board. MORE goes to etcs-emu."""
    try:
        if any(argument.startswith("--transport") for argument in more):
            raise InputError("the adapter takes its transport from the rig file: change it there")
        if not inside:
            _enter_a_namespace([str(binary), command, rig, *more])
        arguments = ["run", rig, *more] if command == "run" else ["test", "--rig", rig, *more]
        sys.exit(_serve(binary, read_rig(rig), arguments))
    except* InputError as errors:
        print_error(first_of(errors))
    sys.exit(2)


def _enter_a_namespace(arguments: list[str]) -> NoReturn:
    if not shutil.which("unshare"):
        raise InputError("the open on-board needs a network namespace, which needs Linux and `unshare`")
    trial = subprocess.run([*_UNSHARE, "true"], capture_output=True, text=True, check=False)
    if trial.returncode:
        raise InputError(f"no network namespace can be made: {trial.stderr.strip()}")
    os.execvp(_UNSHARE[0], [*_UNSHARE, sys.executable, "-m", str(__package__), "--inside", *arguments])


def _serve(binary: Path, rig: Rig, arguments: list[str]) -> int:
    check_transport(rig, rig.transport)
    name = next(iter(rig.of_kind(OpenEvcEntry)), None)
    if name is None:
        raise rig.document.error(("nodes",), "has no node of the kind open-evc")
    seed, epoch = secrets.token_hex(), datetime.now(UTC)
    plans = {each: rig.plan(each, seed, epoch, here=False) for each in rig.nodes}
    plans[name] = replace(
        plans[name],
        node=rig.nodes[name].node(name, rig, Environment(Random(seed), epoch)),
        ports={
            key: port for key, port in plans[name].ports.items() if key != RADIO
        },  # the peer calls by itself
    )
    with Supply(binary) as supply, RealTimeHost(list(plans.values()), rig.transport, [supply, Log()]) as host:
        status = trio.run(_accompany, host, [sys.executable, "-m", "emulator", *arguments])
    if (lateness := host.take_lateness()) > MAX_LATENESS:
        late = duration(lateness)
        click.echo(f"warning: the adapter ran up to {late} late, and a failure may be its doing", err=True)
    return status


async def _accompany(host: RealTimeHost, command: list[str]) -> int:
    """Hosts the adapter for as long as the command runs, and returns the command's exit status."""

    async def pass_signals_on() -> None:
        async for number in signals:
            process.send_signal(number)

    with trio.open_signal_receiver(signal.SIGINT, signal.SIGTERM, signal.SIGHUP) as signals:
        process = await trio.lowlevel.open_process(command)
        try:
            async with trio.open_nursery() as nursery:
                nursery.start_soon(host.run)
                nursery.start_soon(pass_signals_on)
                status = await process.wait()
                nursery.cancel_scope.cancel()
        finally:
            process.kill()
    return status if status >= 0 else 128 - status


if __name__ == "__main__":
    main()
