"""What the app asks of a draft: its result, its pictures, its files, and changes that need its geometry."""

import shutil
from collections.abc import Callable, Sequence
from dataclasses import field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypeVar

from truespin.analyses.balance import steps
from truespin.analyses.balance.figures import illustrations, reruns
from truespin.analyses.balance.judged import MachineStudy
from truespin.api.balance import StudyResult
from truespin.api.draft import Draft
from truespin.diagnostics import Diagnostics, Status
from truespin.errors import InputError, TruespinError
from truespin.frozen import frozen
from truespin.geometry.features.round_faces import is_whole, off_line, round_faces
from truespin.machine.findings import RoundFace
from truespin.machine.frames import Floats, Placement, vector
from truespin.machine.machine import Machine
from truespin.machine.solid import Body, Part, Solid, Source
from truespin.recognition.axis import AxisNotFound
from truespin.report.html.animation import animation
from truespin.report.html.document import sections_html, words_html
from truespin.report.html.words import verdict
from truespin.report.page import Animation, Topic, View
from truespin.scene import edits
from truespin.scene.load import build_machine, unconfirmed
from truespin.scene.overrides import Overrides
from truespin.scene.values import Values
from truespin.units.display import METRIC
from truespin.viewer.model import Placed, model_view

MOST_FACES, MOST_AXES = 40, 4  # in a list
ON_FACE = 0.02  # of its radius: how far its simplified triangles may lie from a round face
T = TypeVar("T")
_NO_AXIS = "It is not clear which line is the axis. Click a round face, or give an [axis] in the scene."
TURN_SECONDS = 14.0


@frozen
class BodyRow:
    """`route` leads to the scene's tables that hold it, and is None for a body that the scene ignores."""

    name: str
    file: str
    role: str
    route: edits.Route | None
    material: str
    part: str


@frozen
class Face:
    face: RoundFace
    label: str


@frozen
class Answer:
    """A draft's result as the page shows it. With an `error`, it has as much as could be worked out.

    `lead` is the warning that the verdict gives already, and `axes` are offered where the axis is in question.
    """

    values: Values = field(default_factory=dict)
    bodies: tuple[BodyRow, ...] = ()
    stations: dict[str, list[Values]] = field(default_factory=dict)  # the tables of bearings and planes
    diagnostics: Diagnostics = ()
    status: Status | None = None
    verdict: str = ""
    words: str = ""
    error: str = ""
    lead: str = ""
    method: str | None = None
    axes: tuple[Face, ...] = ()


class Session:
    """One draft. Each thing is worked out when it is first asked for."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.document = draft, draft.document()
        self.several_rotors = next((each for each in draft.questions if each.code == "several-rotors"), None)

    @cached_property
    def roster(self) -> list[tuple[BodyRow, Body, Placement]]:
        """Every body of every file."""
        tables, found = (
            list(edits.file_tables(self.document.data)),
            dict[Body, tuple[BodyRow, Body, Placement]](),
        )
        unchosen: list[tuple[edits.Route | None, Values]] = [
            (None, {key: table[key] for key in ("file", "units") if key in table}) for _, table in tables
        ]
        for route, table in [*tables, *unchosen]:
            placement = self.draft.placement(table)
            material = next((str(table[key]) for key in edits.WEIGHT_KEYS if key in table), "")
            for body in self.draft.bodies(table):
                row = BodyRow(
                    body.name,
                    table["file"],
                    _role(route, table),
                    route,
                    material,
                    table.get("name") or Path(table["file"]).stem,
                )
                found.setdefault(body, (row, body, placement))
        return list(found.values())

    @cached_property
    def outcome(self) -> tuple[Machine | None, MachineStudy | TruespinError]:
        machine = None
        try:
            if self.several_rotors:
                raise InputError(self.several_rotors.text())
            machine = build_machine(self.document, Overrides())
            asked = {unconfirmed(each.text()) for each in self.draft.questions}
            others = (each for each in machine.diagnostics if each not in asked)
            machine = replace(machine, diagnostics=(*self.draft.questions, *others))
            return machine, steps.balance(machine)
        except InputError as error:
            return machine, error

    @property
    def study(self) -> MachineStudy:
        if isinstance(found := self.outcome[1], TruespinError):
            raise found
        return found

    def answer(self) -> Answer:
        rows, (machine, found) = tuple(row for row, _, _ in self.roster), self.outcome
        known = Answer(
            self.document.data, rows, {key: self.stations(key, machine) for key in ("bearing", "plane")}
        )
        if isinstance(found, TruespinError):
            asked = tuple(each for each in self.draft.questions if each.status)
            if isinstance(found, AxisNotFound):
                return replace(known, error=_NO_AXIS, axes=self._axes(), status="undecided")
            return replace(known, diagnostics=asked, error=found.message)
        page = found.page(METRIC)
        said = tuple(each for each in found.diagnostics if each.level == "warning")
        methods = {plane.method for plane in found.machine.planes_on(None)}
        return replace(
            known,
            diagnostics=said,
            status=found.verdict.status,
            verdict=verdict(page),
            words=words_html(each for each in page.sections if not each.detail),
            lead=page.lead,
            method=methods.pop() if len(methods) == 1 else None,
            axes=self._axes() if any(each.status and each.key == "axis" for each in said) else (),
        )

    def stations(self, key: str, machine: Machine | None) -> list[Values]:
        """The scene's own, or else those that were assumed."""
        if typed := edits.tables_at(dict(self.document.data), (key,)):
            return [dict(table) for table in typed]
        if key == "bearing" and machine:
            return [{"at": METRIC.length(each.at)} for each in machine.bearings]
        planes = machine.planes_on(None) if machine else ()
        return [{"at": METRIC.length(each.at), "radius": METRIC.length(each.radius)} for each in planes]

    def model(self) -> tuple[str, list[list[int]]]:
        """The picture, and for each of its pieces the places in the roster of the bodies that it shows."""
        machine, found = self.outcome
        run = None if isinstance(found, TruespinError) else reruns(found).at_service_speed[-1]
        moved = ("ignored", "piston", "rod") if run else ("ignored",)
        shown = [number for number, (row, _, _) in enumerate(self.roster) if row.role not in moved]
        view = model_view([self._placed(number) for number in shown], machine if run else None, run)
        if not view.pieces:
            return "", []
        numbers = {body: number for number, (_, body, _) in enumerate(self.roster)}
        held = [
            [numbers[body] for body in piece.bodies if body in numbers] for piece in view.pieces[len(shown) :]
        ]
        figure = animation(Animation(lambda: [View("The model", view)], seconds=TURN_SECONDS))
        return figure, [[number] for number in shown] + held

    def _placed(self, number: int) -> Placed:
        row, body, placement = self.roster[number]
        role = row.role
        if self.several_rotors and role == "rotor" and row.name not in self.several_rotors.bodies:
            role = "stationary"  # see-through, so that the candidates stand out
        return body.name, body.mesh, role, placement

    def figures(self, kind: str) -> str:
        """The "run" as PyBullet recorded it, or the "work" drawn on each plane."""
        pictures = (
            each for each in illustrations(self.study, METRIC) if each.topic == Topic.PICTURES and each.blocks
        )
        return sections_html(
            each for each in pictures if isinstance(each.blocks[0], Animation) == (kind == "run")
        )

    def faces(self, number: int, point: Sequence[float] | None = None) -> tuple[list[Face], int | None]:
        """A body's round faces, largest first, and which of them is at this `point` of the picture."""
        (_, body, placement), found = self.roster[number], self.outcome[1]
        faces = sorted(
            (each.placed(placement) for each in _round_faces(body)),
            key=lambda face: (not is_whole(face), -face.area),
        )
        if point is not None and faces:
            at = (
                vector(point)
                if isinstance(found, TruespinError)
                else found.machine.axis.model_from_rotor.apply(point)
            )
            hit = min(faces, key=lambda face: _distance(face, at))
            if _distance(hit, at) < ON_FACE * (hit.radius + body.properties.size / 10):
                return [
                    _labelled(each)
                    for each in (hit, *(each for each in faces[:MOST_FACES] if each is not hit))
                ], 0
        return [_labelled(each) for each in faces[:MOST_FACES]], None

    def _axes(self) -> tuple[Face, ...]:
        """The largest round face of the rotor on each of a few different lines."""
        turning = [number for number, (row, _, _) in enumerate(self.roster) if row.role == "rotor"]
        kept: list[Face] = []
        for each in sorted(
            (each for number in turning[:20] for each in self.faces(number)[0]),
            key=lambda each: -each.face.area,
        ):
            ends = vector([each.face.center, each.face.center + each.face.radius * each.face.direction])
            if all(
                off_line(ends, other.face.center, other.face.direction).max() > 1e-3 * other.face.radius
                for other in kept
            ):
                kept.append(each)
        return tuple(kept[:MOST_AXES])

    def write(self, kind: str, folder: Path) -> Path:
        """The "report", or the corrected "model" with its scene and work sheet as one archive."""
        from truespin.export.folder import export

        stem = self.draft.path.stem
        if kind == "report":
            return StudyResult._of(self.study).write_report(folder / f"{stem}-report.html")
        export(self.study, folder / "files")
        return Path(shutil.make_archive(str(folder / f"{stem}-corrected"), "zip", folder / "files"))


def _role(route: edits.Route | None, table: Values) -> str:
    if route is None or route == ("left_out",):
        return str(table.get("role", "stationary")).lower() if route else "ignored"
    return "rotor" if route == ("part",) else "piston" if "piston" in route else "rod"


@lru_cache(maxsize=256)
def _round_faces(body: Body) -> list[RoundFace]:
    return round_faces(
        [Part(body.name, Solid(Source(None, "mesh", 1.0, "given"), (body,), body.properties), 1.0)]
    )


def _labelled(face: RoundFace) -> Face:
    size, middle = METRIC.position(2 * face.radius), METRIC.point(face.center.round(4))
    return Face(face, f"⌀{size} {'bore' if face.hole else 'cylinder'} at {middle}")


def _distance(face: RoundFace, point: Floats) -> float:
    beyond = max(abs(float((point - face.center) @ face.direction)) - face.length / 2, 0.0)
    return abs(float(off_line(point[None], face.center, face.direction)[0]) - face.radius) + beyond


@lru_cache(maxsize=2)
def session(draft: Draft) -> Session:
    return Session(draft)


def ask(draft: Draft, question: Callable[..., T], *arguments: object) -> T:
    """For the app's worker process, which keeps the latest sessions."""
    return question(session(draft), *arguments)
