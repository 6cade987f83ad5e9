"""The metrics of a campaign. It ends before a scrape, so it pushes them or leaves them in a file."""

import time
from collections.abc import Callable, Sequence
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urlsplit

import click
from prometheus_client import CollectorRegistry, Gauge, generate_latest, push_to_gateway

from emulator.bench.results import Result, Verdict
from emulator.errors import InputError
from emulator.files.output import replace_file
from emulator.files.text import printable
from emulator.watch.delay_metrics import DelayMetrics, new_registry

JOB = "etcs-campaign"
_TIMEOUT = 10.0
_MARK = b"# HELP etcs_"


def metrics_options(command: Callable[..., None]) -> Callable[..., None]:
    """Adds `push` and `textfile`, which are checked before the campaign starts."""
    push = click.option(
        "--push", metavar="URL", callback=_check_url, help="Push metrics to this Pushgateway."
    )
    textfile = click.option(
        "--textfile",
        type=click.Path(path_type=Path, dir_okay=False),
        metavar="FILE",
        callback=_check_file,
        help="Write metrics here, for the node exporter.",
    )
    return push(textfile(command))


def publish(results: Sequence[Result], push: str | None, textfile: Path | None) -> None:
    """Replaces what the last campaign left there."""
    if not (push or textfile):
        return
    registry = _registry(results)
    if textfile:
        replace_file(textfile, generate_latest(registry))
    if push:
        try:
            push_to_gateway(push, JOB, registry, timeout=_TIMEOUT)
        except (OSError, HTTPException, ValueError) as error:
            cause = printable(str(getattr(error, "reason", error))[:200])
            raise InputError(f"cannot push the metrics to {push}: {cause}") from None


def _check_url(_: click.Context, __: click.Parameter, given: str | None) -> str | None:
    if given is None:
        return None
    url = given if "://" in given else f"http://{given}"
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or "@" in url or "?" in url or "#" in url:
        raise click.BadParameter("give the Pushgateway's address alone, such as http://127.0.0.1:9091")
    return url


def _check_file(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    if path is None:
        return None
    if path.suffix != ".prom":
        raise click.BadParameter("the node exporter reads only files that end in .prom")
    try:
        if path.is_file():
            with path.open("rb") as file:
                ours = file.read(len(_MARK)) in (b"", _MARK)
        else:
            ours = not path.exists()
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise click.BadParameter(f"cannot write {path}: {error.strerror}") from None
    if not ours:
        raise click.BadParameter(f"{path} was not written by etcs-emu: move it, or choose another name")
    return path


def _registry(results: Sequence[Result]) -> CollectorRegistry:
    registry = new_registry()
    Gauge("etcs_campaign_end_timestamp_seconds", "When the campaign ended.", registry=registry).set(
        time.time()
    )
    runs = Gauge(
        "etcs_campaign_runs", "Runs by verdict.", ("suite", "case", "dut", "verdict"), registry=registry
    )
    durations = Gauge(
        "etcs_campaign_duration_seconds", "The runs' time on the rig's clock.", ("suite",), registry=registry
    )
    delays = DelayMetrics(registry)
    for result in results:
        case = printable(result.case)
        suite = case.partition("/")[0]
        for verdict in Verdict:
            runs.labels(suite, case, result.dut, verdict).inc(verdict is result.verdict)
        durations.labels(suite).inc(result.duration)
        for delay in result.delays:
            delays.add(delay)
    return registry
