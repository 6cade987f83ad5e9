"""Options and habits that `run` and `test` share."""

import contextlib
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from emulator.errors import InputError
from emulator.hosts.plan import Transport
from nodes.settings import parse_seconds

DEFAULT_OUT = Path("etcs-out")


def parsed(parse: Callable[[str], Any]) -> Callable[[click.Context, click.Parameter, str | None], Any]:
    def callback(_: click.Context, __: click.Parameter, value: str | None) -> Any:
        try:
            return None if value is None else parse(value)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def parse_time(text: str) -> float:
    """On the command line, 30 means 30 s, and 5m means 5 min."""
    return parse_seconds(f"{text} s" if text[-1:].isdigit() else f"{text}in" if text.endswith("m") else text)


def transport_option(default: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--transport",
        type=click.Choice([str(transport) for transport in Transport], case_sensitive=False),
        callback=parsed(Transport),
        help=f"[default: {default}]",
    )


limits_option = click.option(
    "--limits", metavar="FILE", help="Your limits, in YAML or CSV, over the defaults."
)
out_option = click.option(
    "--out", type=click.Path(path_type=Path), metavar="DIR", help=f"[default: a new folder in {DEFAULT_OUT}]"
)


def output_folder(given: Path | None, command: str) -> Path:
    if given:
        try:
            given.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot write to {given}: {error.strerror}") from None
        return given
    name = f"{datetime.now():%Y%m%d-%H%M%S}-{command}"
    try:
        for number in range(1, 100):
            folder = DEFAULT_OUT / (name if number == 1 else f"{name}-{number}")
            with contextlib.suppress(FileExistsError):
                folder.mkdir(parents=True)
                return folder
    except OSError:
        pass  # the current folder is read-only
    return Path(tempfile.mkdtemp(prefix=f"etcs-{name}-"))
