"""Rigs of many trains, each with two STMs, that follow each other in level 2 under one RBC."""

import json
from pathlib import Path
from typing import Any

from benchmarks.process import EMULATOR, Usage, run

_BLOCK = 800
_HEADWAY = 4 * _BLOCK
_SPEED = 120


def write_rig(folder: Path, trains: int, kilometres: float) -> Path:
    """Each train runs so far, and then ends its mission."""
    metres = round(kilometres * 1000)
    length = trains * _HEADWAY + metres + _HEADWAY
    line = {
        "version": 1,
        "length": length,
        "speeds": [{"from": 0, "speed": _SPEED}],
        "gradients": [{"from": 0, "gradient": 0}],
        "levels": [{"from": 0, "level": "L2", "nid_rbc": 1}],
        "signals": [{"name": f"M{at}", "at": at} for at in range(_BLOCK, length, _BLOCK)],
        "balise_groups": [{"nid_bg": n, "at": at} for n, at in enumerate(range(300, length, _BLOCK), 1)],
    }
    (folder / "line.yaml").write_text(json.dumps(line))
    nodes: dict[str, Any] = {kind: {"kind": kind, "line": "line.yaml"} for kind in ("rbc", "balise")}
    for number in range(1, trains + 1):
        evc, at = f"evc-{number}", 250 + (number - 1) * _HEADWAY
        journey = [{"start_mission": {"level": "L2"}}, {"drive": {"to": at + metres}}, "end_mission"]
        nodes[evc] = {"kind": "evc", "nid_engine": number}
        nodes[f"lzb-{number}"] = {"kind": "stm", "evc": evc, "nid_stm": 9, "safety_level": "SL4"}
        nodes[f"asfa-{number}"] = {"kind": "stm", "evc": evc, "nid_stm": 0, "safety_level": "SL2"}
        nodes[f"train-{number}"] = {"kind": "train", "evc": evc, "at": at, "journey": journey}
    rig = folder / "rig.yaml"
    rig.write_text(json.dumps({"version": 1, "nodes": nodes}))
    return rig


def simulate(folder: Path, trains: int, kilometres: float, *options: str) -> Usage:
    """With its metrics on, and its trace in `folder`."""
    rig = write_rig(folder, trains, kilometres)
    return run(
        *EMULATOR, "run", rig, "--transport", "sim", "--metrics", "127.0.0.1:0", "--out", folder, *options
    )
