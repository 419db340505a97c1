"""A large mesh that the command reads ahead, and prepares in a thread, gives what the library does."""

import json
import subprocess
import sys

import pytest
import trimesh

import truespin

SCRIPT = """
import sys
from truespin import cli, two_cores
from truespin.geometry import read, read_ahead
from truespin.scene import prepare

read_ahead.LARGE, prepare.FINE, two_cores.may_fork, two_cores.allow_forks = 0, 0, True, lambda: None
load = read.load
read.load = lambda *given: print("read", file=sys.stderr, flush=True) or load(*given)
cli.main()
"""
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def command(*arguments):
    words = [sys.executable, "-c", SCRIPT, "balance", *arguments, "--material", "steel", "--json"]
    done = subprocess.run(words, capture_output=True, text=True)
    return json.loads(done.stdout), done.stderr.splitlines().count("read")


@pytest.fixture
def ring(tmp_path):
    ring = trimesh.creation.annulus(5, 40, 10, sections=64)
    ring.vertices[:, 0] += 0.2 * (ring.vertices[:, 0] > 20)
    ring.export(path := tmp_path / "ring.stl")
    return path


@pytest.mark.parametrize("units", [None, "mm", "in"])
def test_the_unit_is_that_which_was_asked_for(ring, units):
    document, reads = command(ring, *["--units", units] * bool(units))
    expected = truespin.balance(truespin.load(ring, units=units, material="steel")).to_dict()
    assert (document["parts"], document["assumed"]) == (expected["parts"], expected["assumed"])
    assert document["corrections"] == [pytest.approx(each) for each in expected["corrections"]]
    assert reads == 1 or units == "in"


def test_a_bad_file_is_read_once_and_named(ring):
    ring.write_bytes(ring.read_bytes()[:-70])
    document, reads = command(ring)
    assert (reads, "cut short" in document["error"]["message"], document["error"]["file"]) == (
        1,
        True,
        str(ring),
    )
