"""The whole `truespin balance` of a large binary STL, beside trimesh's load, mass and watertight check.

    python -m tests.benchmarks.big_mesh [--ten-million] [--repeats N]

Each is a process of its own, and the least of the repeats counts. Needs Linux or macOS.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.processes import balance, least, meets

PEER = "import sys, trimesh; m = trimesh.load(sys.argv[1]); m.mass_properties; assert m.is_watertight"
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
# Radius and height in mm, counter-clockwise: a flywheel with a 20 mm bore, a hub, a web and a rim.
PROFILE = [(10, -25), (24, -25), (24, -6), (80, -6), (80, -18), (100, -18)]
PROFILE += [(radius, -height) for radius, height in reversed(PROFILE)]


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


def balances(path):
    return {"balance": balance(path), "balance --axis z": balance(path, "--axis", "z")}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ten-million", action="store_true", help="also run ten million triangles (500 MB)")
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = write_flywheel(Path(folder) / "flywheel.stl", 1_000_000)
        costs = least({"trimesh": [sys.executable, "-c", PEER, path], **balances(path)}, options.repeats)
        print("\n".join(f"1M {name:20}{cost}" for name, cost in costs.items()))
        peer, ours = costs["trimesh"], costs["balance"]
        met = [
            meets("time", ours.wall / peer.wall, 0.3),
            meets("memory", ours.mebibytes / peer.mebibytes, 0.5),
        ]
        if options.ten_million:
            large = least({"": balance(write_flywheel(path, 10_000_000))}, options.repeats)[""]
            print(f"10M {'balance':19}{large}")
            met += [
                meets("time", large.wall / ours.wall, 12),
                meets("memory", large.mebibytes / ours.mebibytes, 12),
            ]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
