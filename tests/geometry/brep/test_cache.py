"""A model comes from the cache only if reading it again would give the same."""

import json
import os
import pickle
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from math import pi

import pytest
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_StepModelType

from tests.geometry.brep.shapes import box, cut, cylinder, save_step
from tests.geometry.brep.test_read_brep import fan
from truespin import cache
from truespin.diagnostics import Phrase
from truespin.errors import InputError
from truespin.geometry.brep import isolation
from truespin.geometry.brep.exact import shape_of
from truespin.geometry.brep.integration import integrate
from truespin.geometry.brep.opening import opened
from truespin.geometry.brep.weighing import weighed
from truespin.geometry.packing import packed, unpacked

VOLUME = pi * (20**2 - 3**2) * 10


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("TRUESPIN_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def reads(monkeypatch):
    """The files that went to the reader."""
    found, isolated = [], isolation.isolated

    def spy(reader, path, argument):
        found.extend([path] * reader.endswith("reading"))
        return isolated(reader, path, argument)

    monkeypatch.setattr(isolation, "isolated", spy)
    return found


@pytest.fixture
def disc(tmp_path):
    return save_step(tmp_path / "disc.step", cut(cylinder(20, 10), cylinder(3, 10, (12, 0, 0))))


def volume(path, unit=None):
    return sum(body.properties.volume for body in weighed(opened(path, unit)[1], path).bodies) * 1e9


def test_a_second_reading_needs_no_reader_wherever_the_file_is(disc, tmp_path, reads):
    volume(disc)
    (tmp_path / "other").mkdir()
    shutil.copy(disc, moved := tmp_path / "other" / disc.name)
    source, model = opened(moved, None)
    assert (reads, source.path) == ([disc], moved)
    assert integrate(shape_of(model.bodies[0])).volume * 1e9 == pytest.approx(VOLUME)


def test_the_command_prints_the_same_from_the_cache_and_loads_no_opencascade(disc, folder):
    def balance(**environment):
        flags = ["balance", disc, "--material", "steel", "--json"]
        command = [sys.executable, "-X", "importtime", "-m", "truespin", *flags]
        return subprocess.run(command, env=os.environ | environment, capture_output=True, check=True)

    plain = balance(TRUESPIN_CACHE="off")
    assert balance().stdout == plain.stdout
    kept = {entry: entry.stat() for entry in folder.iterdir()}
    cached = balance()
    assert cached.stdout == plain.stdout
    # Entries were used, and none was written.
    assert [entry.stat().st_ino for entry in kept] == [was.st_ino for was in kept.values()]
    assert any(entry.stat().st_mtime_ns > was.st_mtime_ns for entry, was in kept.items())
    assert set(folder.iterdir()) == set(kept)
    assert b"numpy" in cached.stderr and b"OCP" not in cached.stderr


def test_an_edited_scene_gives_what_it_would_with_no_cache(tmp_path):
    save_step(tmp_path / "hub.step", cut(cylinder(40, 20), cylinder(10, 20), box(5, 6, 20, (8, -3, 0))))
    scene, part = tmp_path / "hub.toml", '[[part]]\nfile = "hub.step"\n'
    keyed = f'key = "half"\n{part}material = "aluminium"\n'
    edits = [
        f'{part}material = "steel"',
        keyed,
        keyed + 'move = ["1 mm", "0 mm", "0 mm"]\n[axis]\ndirection = [0, 0, 1]',
        keyed + '[[mass]]\nmass = "20 g"\nradius = "30 mm"\nangle = "90 deg"\nat = "5 mm"',
    ]
    results = []
    for edit in edits:
        scene.write_text(edit)
        command = [sys.executable, "-m", "truespin", "balance", scene, "--json"]
        plain, cached = (
            subprocess.run(command, env=os.environ | more, capture_output=True)
            for more in ({"TRUESPIN_CACHE": "off"}, {})
        )
        assert (cached.stdout, cached.stderr) == (plain.stdout, plain.stderr)
        results.append(json.dumps(json.loads(cached.stdout)["corrections"]))
    assert len(set(results)) == len(edits)


def test_content_counts_and_not_size_or_date(tmp_path):
    path = save_step(tmp_path / "box.step", box(1, 1, 7))
    assert volume(path) == pytest.approx(7)
    was = path.stat()
    path.write_bytes(
        path.read_bytes().replace(b",7.)", b",9.)").replace(b"(7.,", b"(9.,").replace(b"-7.", b"-9.")
    )
    os.utime(path, ns=(was.st_atime_ns, was.st_mtime_ns))
    assert (path.stat().st_size, volume(path)) == (was.st_size, pytest.approx(9))


def test_the_unit_the_name_and_the_version_count(disc, reads, monkeypatch):
    assert (volume(disc), volume(disc, 0.01)) == pytest.approx((VOLUME, 1000 * VOLUME))
    hub = disc.rename(disc.with_stem("hub"))
    assert opened(hub, None)[1].bodies[0].name == "hub"
    monkeypatch.setattr(cache, "_version", lambda: "the next")
    volume(hub)
    assert len(reads) == 4


def test_the_other_files_of_an_assembly_count(tmp_path, reads):
    writer = STEPCAFControl_Writer()
    writer.Transfer(fan(), STEPControl_StepModelType.STEPControl_AsIs, "part-")
    writer.Write(str(path := tmp_path / "fan.step"))
    assert (volume(path), volume(path), len(reads)) == pytest.approx((16, 16, 1))
    save_step(part := next(tmp_path.glob("part-*")), box(2, 2, 3, (9, -1, -1)))
    assert volume(path) == pytest.approx(24)
    part.unlink()
    with pytest.raises(InputError, match="another file"):
        volume(path)


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize("damage", [flipped, lambda content: content[:-9], lambda _: b"", pickle.dumps])
def test_a_damaged_entry_is_read_again_and_replaced(disc, folder, reads, damage):
    volume(disc)
    for entry in list(folder.iterdir()):
        entry.write_bytes(damage(entry.read_bytes()))
        assert volume(disc) == volume(disc) == pytest.approx(VOLUME)
        assert cache.fetch(entry.stem)
    assert len(reads) == 3


def test_an_entry_under_the_name_of_another_is_not_used(folder):
    cache.keep(one := cache.key(1), b"one")
    assert cache.fetch(one) == b"one"
    (folder / f"{one}.truespin").rename(folder / f"{cache.key(2)}.truespin")
    assert cache.fetch(cache.key(2)) is None


def test_a_cache_that_cannot_be_written_is_passed_over(disc, folder):
    folder.write_text("a file, where the folder should be")
    assert volume(disc) == pytest.approx(VOLUME)
    folder.unlink()
    volume(disc)
    for entry in (entries := set(folder.iterdir())):
        entry.unlink()
        entry.mkdir()
    assert volume(disc) == pytest.approx(VOLUME)
    assert set(folder.iterdir()) == entries


@pytest.mark.skipif(not hasattr(os, "geteuid"), reason="files have no numbered owner")
def test_the_entries_of_another_user_are_not_used(disc, reads, monkeypatch):
    volume(disc)
    monkeypatch.setattr(os, "geteuid", lambda: disc.stat().st_uid + 1)
    assert (volume(disc), len(reads)) == (pytest.approx(VOLUME), 2)


def test_runs_that_share_a_cache_get_a_whole_entry_or_none(monkeypatch):
    monkeypatch.setattr(cache, "MOST_ENTRIES", 4)

    def use(turn):
        key, content = cache.key(turn % 6), bytes([turn % 6]) * 100_000
        cache.keep(key, content)
        found = cache.fetch(key)
        return found and found == content

    with ThreadPoolExecutor(4) as runs:
        assert set(runs.map(use, range(120))) - {None} == {True}


@pytest.mark.parametrize(("limit", "value"), [("MOST_BYTES", 3500), ("MOST_ENTRIES", 3)])
def test_the_entry_used_longest_ago_makes_room_and_other_files_stay(folder, monkeypatch, limit, value):
    monkeypatch.setattr(cache, limit, value)
    keys = [cache.key(number) for number in range(4)]
    for age, key in enumerate(keys[:3]):
        cache.keep(key, bytes(1000))
        os.utime(folder / f"{key}.truespin", (1000 + age, 1000 + age))
    (notes := folder / "notes.txt").write_bytes(bytes(5000))
    cache.fetch(keys[0])
    cache.keep(keys[3], bytes(1000))
    assert [cache.holds(key) for key in keys] == [True, False, True, True]
    assert notes.exists()


def test_off_keeps_nothing(disc, reads, monkeypatch, tmp_path):
    monkeypatch.setenv("TRUESPIN_CACHE", "off")
    monkeypatch.chdir(tmp_path)
    assert (volume(disc), volume(disc), len(reads)) == pytest.approx((VOLUME, VOLUME, 2))
    assert list(tmp_path.iterdir()) == [disc]


def test_an_entry_can_name_only_the_classes_that_are_expected():
    content = packed(said := Phrase("{name}", (("name", "Läufer"),)))
    assert unpacked(content, [Phrase]) == said
    with pytest.raises(KeyError):
        unpacked(content, [])
