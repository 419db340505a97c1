"""The roll test."""

import math

import numpy as np

from truespin.machine.machine import Machine
from truespin.report.page import Block, Chart, Curve, Section, Table, Text
from truespin.units.display import Display, digits
from truespin.workflows.roll import PATIENCE, Roll


def roll_section(roll: Roll, machine: Machine) -> Section:
    pendulums = {"measured": roll.measured, "compound pendulum": roll.predicted}
    rows = [
        (name, Display.angle(each.heavy_side), f"{digits(each.period)} s")
        for name, each in pendulums.items()
        if each
    ]
    blocks: list[Block] = [_finding(roll)]
    if rows:
        blocks.append(Table(("", "heavy side", "period of small swings"), rows))
    curves = [
        Curve(f"let go at {Display.angle(swing.angles[0])}", swing.times, np.degrees(swing.angles).round(6))
        for swing in roll.swings
    ]
    blocks.append(Chart("The rotor after it is let go", "time (s)", "angle of the rotor (°)", curves))
    return Section("Roll test of the crank alone" if machine.mechanisms else "Roll test", blocks)


def _finding(roll: Roll) -> Text:
    if not roll.agrees:
        return Text("It did not swing as a compound pendulum should. Do not use this result.", "bad")
    if roll.measured:
        return Text("On free bearings it swings heavy side down.")
    return Text(
        f"It moved {math.degrees(roll.travel):.1f}° in {PATIENCE:g} s from where it was put. "
        "A roll test cannot show couple unbalance."
    )
