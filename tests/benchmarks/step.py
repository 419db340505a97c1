"""The whole `truespin balance` of STEP files, beside OpenCascade's import, reading and weighing at 1e-7.

    python -m tests.benchmarks.step [--repeats N] [--cpu] [FILE ...]

Each file is balanced with an empty cache, and then again. The default files are those of ../shared/parts.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.processes import balance, meets, run

SHARED = Path(__file__).parents[3] / "shared"
PEER = """
import sys
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.STEPControl import STEPControl_Reader
reader, weighed = STEPControl_Reader(), GProp_GProps()
reader.ReadFile(sys.argv[1])
reader.TransferRoots()
BRepGProp.VolumeProperties_s(reader.OneShape(), weighed, 1e-7)
assert weighed.Mass()
"""


def one_round(path):
    with tempfile.TemporaryDirectory() as cache:
        ours = balance(path, cache=cache)
        return [run(command) for command in ([sys.executable, "-c", PEER, path], ours, ours)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--cpu", action="store_true", help="compare processor time, on a busy machine")
    options = parser.parse_args()
    files = options.files or sorted(SHARED.glob("parts/*.st*p")) or sys.exit("Name some STEP files.")
    print(f"{'seconds':28}{'OpenCascade':>12}{'first':>8}{'second':>8}{'ratios':>12}")
    ratios = []
    # The files take turns, so that one busy spell cannot spoil every run of one.
    rounds = [[one_round(path) for path in files] for _ in range(options.repeats)]
    for path, costs in zip(files, np.min(rounds, axis=0), strict=True):
        peer, first, second = costs[:, int(options.cpu)]
        ratios.append((first / peer, second / peer))
        figures = f"{peer:12.2f}{first:8.2f}{second:8.2f}{first / peer:8.2f}{second / peer:6.2f}"
        print(f"{path.name:28}{figures}", flush=True)
    first, second = np.transpose(ratios)
    met = [
        meets("first run, median", np.median(first), 1.5),
        meets("first run, worst", first.max(), 2),
        meets("second run, median", np.median(second), 0.5),
        meets("second run, worst", second.max(), 0.5),
    ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
