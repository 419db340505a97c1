"""Whole-process times of small machines, each as a ratio to its peer in the same run.

python tests/benchmarks/start_up.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

SCENES = Path(__file__).parents[2] / "scenes"
REPEATS = 7
CYLINDER = """
[[cylinder]]
at = "{at} mm"
bank = "{bank} deg"
throw = "{throw} deg"
crank_radius = "45 mm"
piston = {{ mass = "450 g" }}
rod = {{ length = "150 mm", mass = "550 g", center = "42 mm", inertia = "2000 kg mm2" }}
"""


def balance(scene):
    return [sys.executable, "-m", "truespin", "balance", str(scene)]


def vee(folder, count):
    path = folder / f"v{count}.toml"
    path.write_text(
        "".join(CYLINDER.format(at=50 * n, bank=90 * (n % 2), throw=90 * (n // 2)) for n in range(count))
    )
    return path


def fastest(commands):
    """Taken in turn, so that a busy moment falls on all alike."""
    times = dict.fromkeys(commands, float("inf"))
    for _ in range(REPEATS):
        for name, command in commands.items():
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            times[name] = min(times[name], time.perf_counter() - start)
    return times


def main():
    with tempfile.TemporaryDirectory() as folder:
        times = fastest(
            {
                "import trimesh": [sys.executable, "-c", "import trimesh"],
                "point masses": balance(SCENES / "textbook" / "four-masses-two-planes.toml"),
                "V8": balance(SCENES / "v8.toml"),
            }
            | {f"{count} cylinders": balance(vee(Path(folder), count)) for count in (2, 12, 24)}
        )
    for name, seconds in times.items():
        print(f"{name:16}{seconds:6.2f} s")
    early, late = (
        (times["12 cylinders"] - times["2 cylinders"]) / 10,
        (times["24 cylinders"] - times["12 cylinders"]) / 12,
    )
    print(
        f"point masses / import trimesh: {times['point masses'] / times['import trimesh']:.2f} (target: under 1)"
    )
    print(f"V8 / point masses: {times['V8'] / times['point masses']:.2f} (target: under 10)")
    print(f"time for each cylinder, 12 to 24 / 2 to 12: {late / early:.2f} (linear: 1)")


if __name__ == "__main__":
    main()
