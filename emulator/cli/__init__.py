"""The `etcs-emu` command. Each subcommand is imported only when it is used."""

import atexit
import gc
import importlib
from typing import Any

import click

from emulator.errors import InputError
from emulator.files.text import printable

_COMMANDS = {
    "run": "run:run",
    "test": "campaign:test",
    "list": "catalogue:list_cases",
    "check": "check:check",
    "decode": "decode:decode",
    "encode": "decode:encode",
    "schema": "schema:schema",
    "fault": "fault:fault",
    "health": "health:health",
    "trace": "trace:trace",
    "dissector": "dissector:dissector",
    "report": "report:report",
}


def print_error(error: BaseException) -> None:
    for line in str(error).split("\n"):
        click.echo(f"error: {printable(line)}", err=True)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        module, name = _COMMANDS[cmd_name].split(":")
        gc.disable()  # importing leaves next to no garbage
        try:
            command: click.Command = getattr(importlib.import_module(f"{__name__}.{module}"), name)
        finally:
            gc.freeze()  # so no collection need go through the modules, nor the one at exit through anything
            atexit.register(gc.freeze)
            gc.enable()
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            print_error(error)
            ctx.exit(2)
        except OSError as error:
            if not error.filename:
                raise
            click.echo(printable(f"error: {error.filename}: {error.strerror}"), err=True)
            ctx.exit(2)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="etcs-emulator")
def main() -> None:
    """An ERTMS/ETCS network emulator and test bench."""
