"""`python -m benchmarks [NAME...]` prints the table of docs/performance.md, row by row."""

import importlib
import sys

from benchmarks.process import compile_modules
from benchmarks.table import HEAD

NAMES = (
    "latency",
    "simulation",
    "codec",
    "load",
    "growth",
    "endurance",
    "precision",
    "start_up",
    "balise_coding",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"there is no benchmark {min(unknown)}: there are {', '.join(NAMES)}")
    compile_modules()
    print(*HEAD, sep="\n")
    for name in sys.argv[1:] or NAMES:
        print(*importlib.import_module(f"benchmarks.{name}").measure(), sep="\n", flush=True)
