"""The panel in FreeCAD's window. inside/windowed.py presses its buttons, and leaves a screenshot in tmp_path."""

import ast

import pytest

from tests.support import ROOT
from truespin.machine.materials import MATERIALS

WORKBENCH = ROOT / "plugin" / "freecad"


def test_picked_planes_show_their_positions(windowed):
    assert windowed["picked"] == ["0 mm", "30 mm"]


def test_the_verdict_and_the_work_appear(windowed):
    assert windowed["verdict"][0] == "Within tolerance once corrected. Verified in PyBullet."
    assert "884 g, with its centre 0.2057 mm off the axis" in windowed["verdict"][1]
    assert any(line.startswith("drill ⌀10 mm") for line in windowed["verdict"])
    assert "48 mm" in windowed["verdict"]  # inside the rim that was picked


def test_a_refusal_appears_in_the_panel(windowed):
    assert windowed["refused"] == [
        'speed: "3000" has no unit. Write "3000 rpm" or "3000 Hz" or "3000 rad/s".'
    ]


def test_the_window_answers_while_the_command_runs_and_cancelling_changes_nothing(windowed):
    assert windowed["cancelled"] == [[], True]


def test_a_button_opens_the_report(windowed):
    assert windowed["opened"] == ["<!doctype html>"]


def test_the_holes_balance_the_wheel_and_are_undone_at_once(windowed):
    assert all(left < 0.01 * was for left, was in zip(windowed["after"], windowed["before"], strict=True))
    assert windowed["undone"] == pytest.approx(windowed["before"])
    assert windowed["shown"] == ["Feature003"]  # the tip that the holes had hidden


def test_closing_keeps_the_setup_and_the_look_of_the_bodies(windowed):
    assert windowed["reopened"] == ["1500 rpm", "aluminium"]
    assert windowed["transparency"] == 0
    assert windowed["closed with its document"]


def test_the_panel_offers_the_materials_that_the_command_knows(windowed):
    assert windowed["materials"] == [material.name for material in MATERIALS.values()]


def test_the_workbench_suits_freecads_python_and_keeps_qt_apart():
    for path in WORKBENCH.rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"), feature_version=(3, 8))))
        modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
        modules += [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
        barred = {"truespin"} if "gui" in path.parts else {"truespin", "PySide", "FreeCADGui"}
        assert not barred & {module.partition(".")[0] for module in modules}, path
