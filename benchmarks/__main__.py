"""Runs the measurements in a temporary folder, and prints them as a table."""

import argparse
import gc
import os
import sys
import tempfile
from pathlib import Path

from benchmarks import books, growth, history, inbox, large, loads, results, runs
from benchmarks.bench import Bench, Result
from clearday.cli.main import GARBAGE_THRESHOLDS
from clearday.core.home import Home
from clearday.warehouse.embedded import EmbeddedServer

_PARTS = {
    "loads": loads.measure,
    "runs": runs.measure,
    "history": history.measure,
    "books": books.measure,
    "inbox": inbox.measure,
}
_ON_REQUEST = {"large": large.measure, "growth": growth.measure}


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench ARGS=", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_PARTS | _ON_REQUEST, default=list(_PARTS))
    parser.add_argument("--scale", type=float, default=1, help="multiplies the record counts")
    parser.add_argument("--plot", type=Path, help="draws the loaders' speeds in this PNG file")
    parser.add_argument("--files", type=Path, help="keeps the simulated files here, for next time")
    arguments = parser.parse_args()
    os.environ.pop("CLEARDAY_DATABASE_URL", None)
    gc.set_threshold(*GARBAGE_THRESHOLDS)  # steps that are timed here run as under `clearday`
    measured: list[Result] = []
    with tempfile.TemporaryDirectory(prefix="clearday-bench-") as folder:
        try:
            bench = Bench(Path(folder), arguments.scale, arguments.files)
            for part in arguments.only:
                print(f"Measuring {part}", file=sys.stderr)
                for result in (_PARTS | _ON_REQUEST)[part](bench):
                    print(results.row(result), file=sys.stderr)
                    measured.append(result)
        finally:
            EmbeddedServer(Home(Path(folder, "server"))).stop()
    print(results.table(measured))
    if arguments.plot and bench.rates:
        results.plot(bench.rates, arguments.plot)


main()
