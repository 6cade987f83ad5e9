"""`trace`: prints or exports a trace, or checks a capture."""

import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from emulator.capture.export import write_pcapng
from emulator.capture.onlooker import Check
from emulator.capture.pcap import is_capture
from emulator.capture.reader import CaptureReader
from emulator.cli.options import limits_option, parse_time, parsed
from emulator.errors import InputError
from emulator.files import shipped
from emulator.files.text import printable
from emulator.limits import read_limits
from emulator.terminal import console
from emulator.trace.file import TraceReader
from emulator.trace.frames import Describer, frame_names
from emulator.trace.items import Item, Selection, items
from emulator.trace.json_lines import json_line
from emulator.trace.listing import lines
from emulator.trace.merge import merge
from nodes.language.versions import VERSIONS
from nodes.settings import suggestion
from transports.service import NEVER

_VERSIONS = {f"{version >> 4}.{version & 15}": version for version in VERSIONS}


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--node", "nodes", metavar="NAME", multiple=True, help="Only what concerns this node.")
@click.option(
    "--packet", "--message", "names", metavar="NAME", multiple=True, help="Such as STM-15 or 'message 3'."
)
@click.option("--since", metavar="TIME", callback=parsed(parse_time), help="Such as 2.5s.")
@click.option("--until", metavar="TIME", callback=parsed(parse_time))
@click.option("--all", "everything", is_flag=True, help="Also show idle, clock and odometer traffic.")
@click.option("--bytes", "with_bytes", is_flag=True, help="Also show each frame in hex.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each record.")
@click.option("--pcapng", metavar="OUT", type=click.Path(path_type=Path), help="Write a trace's frames here.")
@click.option(
    "--merge", "merged", metavar="OUT", type=click.Path(path_type=Path), help="Write the traces as one."
)
@limits_option
@click.option(
    "--system-version",
    type=click.Choice(list(_VERSIONS)),
    default="2.0",
    help="Of a radio session whose start is not in the file.  [default: 2.0]",
)
def trace(
    files: tuple[Path, ...],
    nodes: tuple[str, ...],
    names: tuple[str, ...],
    since: float | None,
    until: float | None,
    everything: bool,
    with_bytes: bool,
    as_json: bool,
    pcapng: Path | None,
    merged: Path | None,
    limits: str | None,
    system_version: str,
) -> None:
    """Print or export a trace, or check a capture.

    FILE is a trace, or a pcap or pcapng of a rig's traffic, whose CRCs are checked and whose delays
    are measured. Several are the traces of one rig's hosts, and are merged. --node and --packet may
    be given several times.
    """
    if as_json and pcapng:
        raise click.UsageError("give --json or --pcapng, not both")
    selection = Selection(
        nodes,
        frozenset(map(_frame_name, names)),
        -NEVER if since is None else since,
        NEVER if until is None else until,
    )
    describer = Describer(_VERSIONS[system_version])
    if merged:
        if selection != Selection() or as_json or pcapng or limits:
            raise click.UsageError("--merge writes the traces whole: give the other options when you read it")
        _tell(merge(files, merged))
        return
    if pcapng and pcapng.exists() and any(file.exists() and pcapng.samefile(file) for file in files):
        raise InputError(f"--pcapng: {pcapng} is the trace itself")
    file = files[0]
    if len(files) > 1:
        file = Path(click.get_current_context().with_resource(TemporaryDirectory())) / "the merged trace"
        merge(files, file)

    def show(heading: Iterable[str], everything_read: Iterable[Item]) -> None:
        chosen = filter(selection.takes, everything_read)
        text = chain(heading, lines(chosen, everything or bool(names), everything, with_bytes))
        for line in map(json_line, chosen) if as_json else map(printable, text):
            click.echo(line)

    if is_capture(file):
        if pcapng:
            raise InputError(f"{file}: is a capture already, and --pcapng converts a trace")
        path = shipped.find("limits", limits) if limits else None
        capture = CaptureReader(file, read_limits(path), describer)
        rest = iter(capture)
        if first := list(islice(rest, 1)):
            heading = f"# {_times(capture.file.simulated)} in seconds, from the first packet"
            show([heading], _naming(nodes, chain(first, rest)))
        _conclude(file, capture, as_json)
        return

    reader = TraceReader(file)
    if limits:
        raise InputError(f"{file}: is a trace, whose delays are judged already: --limits is for a capture")
    if pcapng or as_json:
        _tell(reader.merged())
    if pcapng:
        _export(reader, filter(selection.takes, _naming(nodes, items(reader, describer))), pcapng)
    else:
        about = "# " + ", ".join(f"{key}: {value}" for key, value in reader.about.items())
        times = f"# {_times(reader.about.get('transport') == 'sim')} in seconds"
        show(
            [about, *(f"# {note}" for note in reader.merged()), times],
            _naming(nodes, items(reader, describer)),
        )
    if reader.damage:
        _warn(f"{file}: {reader.damage}")


def _times(simulated: bool) -> str:
    return "Simulated times" if simulated else "Times"


def _frame_name(given: str) -> str:
    wanted = re.sub(r"[\s_-]", "", given.lower())
    for name in frame_names():
        if re.sub(r"[ -]", "", name) == wanted:
            return name
    hint = suggestion(given, frame_names()) or "; write it like STM-15, 'message 3' or 'packet 12'"
    raise InputError(f"--packet: nothing is called {given!r}{hint}")


def _naming(nodes: tuple[str, ...], everything_read: Iterable[Item]) -> Iterator[Item]:
    """Passes them on, and then complains of a node that none of them concerned."""
    seen: set[str] = set()
    for item in everything_read:
        seen.update(item.ends)
        yield item
    for node in nodes:
        if node not in seen:
            raise InputError(f"--node: the file has nothing of {node}{suggestion(node, seen)}")


def _export(reader: TraceReader, chosen: Iterable[Item], out: Path) -> None:
    try:
        with out.open("wb") as target:
            count = write_pcapng(reader, chosen, target)
    except OSError as error:
        raise InputError(f"cannot write {out}: {error.strerror}") from None
    click.echo(printable(f"{count} frames written to {out}"), err=True)


def _conclude(file: Path, capture: CaptureReader, as_json: bool) -> None:
    if capture.frames:
        if not as_json and any(capture.summary):
            console().print("", capture.summary.table(capture.file.simulated), "")
        counts = {
            "Frames": dict(capture.frames),
            "Bus frames": {f"{check}": capture.checks[check] for check in Check if capture.checks[check]},
        }
        for title, counted in counts.items():
            if counted:
                click.echo(f"{title}: {', '.join(f'{n} {what}' for what, n in counted.items())}", err=as_json)
        if capture.unreadable:
            click.echo(f"Undecodable or incomplete: {capture.unreadable}", err=as_json)
    if capture.checks[Check.UNCHECKED]:
        _warn("connections that began before the capture are neither checked nor measured")
    for link_type, count in capture.unknown_links.items():
        _warn(f"{count} packets have link type {link_type}, which is not supported")
    if capture.file.damage:
        raise InputError(f"{file}: {capture.file.damage}")
    if not capture.frames and not capture.unreadable:
        raise InputError(f"{file}: holds no traffic of a rig")
    if capture.failed:
        sys.exit(1)


def _tell(notes: Iterable[str]) -> None:
    for note in notes:
        click.echo(printable(note), err=True)


def _warn(text: str) -> None:
    click.echo(f"warning: {printable(text)}", err=True)
