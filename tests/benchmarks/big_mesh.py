"""The whole `truespin balance` of a large binary STL, beside trimesh's load, mass and watertight check.

    python tests/benchmarks/big_mesh.py [--ten-million] [--repeats N]

Each is a process of its own, and the least of the repeats counts. Needs Linux or macOS.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

PEER = "import sys, trimesh; m = trimesh.load(sys.argv[1]); m.mass_properties; assert m.is_watertight"
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
# Radius and height in mm, counter-clockwise: a flywheel with a 20 mm bore, a hub, a web and a rim.
PROFILE = [(10, -25), (24, -25), (24, -6), (80, -6), (80, -18), (100, -18)]
PROFILE += [(radius, -height) for radius, height in reversed(PROFILE)]


class Cost(NamedTuple):
    wall: float
    cpu: float
    mebibytes: float


def write_flywheel(path, triangles):
    """Its rim runs out by 50 µm, so there is something to correct."""
    per_side = round((triangles / 4) ** 0.5 / len(PROFILE))
    sides = zip(PROFILE, PROFILE[1:] + PROFILE[:1], strict=True)
    radius, height = np.concatenate([np.linspace(a, b, per_side, endpoint=False) for a, b in sides]).T
    sectors = round(triangles / 2 / len(radius))

    def section(index):
        angle = 2 * np.pi * (index % sectors) / sectors
        return np.column_stack(
            [radius * np.cos(angle) + 0.05 * (radius >= 80), radius * np.sin(angle), height]
        )

    records = np.zeros(2 * len(radius), RECORD)
    with path.open("wb") as stream:
        stream.write(bytes(80) + (sectors * len(records)).to_bytes(4, "little"))
        for index in range(sectors):
            a, b = section(index), section(index + 1)
            c, d = np.roll(b, -1, axis=0), np.roll(a, -1, axis=0)
            records["corners"] = np.stack([a, b, c, a, c, d], axis=1).reshape(-1, 3, 3)
            stream.write(records.tobytes())
    return path


def run(command):
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status or (output and not json.loads(output)["verified"]):
        sys.exit(f"{command} failed: {output.decode()}")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)


def least(commands, repeats):
    """The commands take turns, so that a busy spell falls on all alike."""
    rounds = [[run(command) for command in commands.values()] for _ in range(repeats)]
    return {name: Cost(*costs) for name, costs in zip(commands, np.min(rounds, axis=0), strict=True)}


def balances(path):
    truespin = Path(sys.executable).with_name("truespin")
    command = [truespin, "balance", path, "--material", "steel", "--speed", "3000rpm", "--json"]
    return {"balance": command, "balance --axis z": [*command, "--axis", "z"]}


def show(name, cost, base, target):
    """Print one row, and say whether it meets the target."""
    ratios = np.divide(cost, base)
    met = bool((ratios <= target).all())
    figures = f"{cost.wall:6.2f} s {cost.cpu:6.2f} s CPU {cost.mebibytes:6.0f} MiB"
    print(f"{name:24}{figures}   ratios {ratios.round(2)}, at most {target}: {'met' if met else 'MISSED'}")
    return met


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ten-million", action="store_true", help="also run ten million triangles (500 MB)")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = write_flywheel(Path(folder) / "flywheel.stl", 1_000_000)
        costs = least({"trimesh": [sys.executable, "-c", PEER, path], **balances(path)}, options.repeats)
        peer = costs.pop("trimesh")
        print(f"{'1M trimesh':24}{peer.wall:6.2f} s {peer.cpu:6.2f} s CPU {peer.mebibytes:6.0f} MiB")
        met = [show(f"1M {name}", cost, peer, 0.5) for name, cost in costs.items()]
        if options.ten_million:
            large = least(balances(write_flywheel(path, 10_000_000)), options.repeats)
            met += [show(f"10M {name}", cost, costs[name], 12) for name, cost in large.items()]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
