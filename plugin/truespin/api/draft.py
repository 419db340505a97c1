"""A scene being worked on in the app, and the changes that can be made to it."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import tomlkit

from truespin.diagnostics import Diagnostics, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.frames import Placement
from truespin.machine.solid import Body
from truespin.scene import edits
from truespin.scene.document import Document, read_document
from truespin.scene.load import open_input
from truespin.scene.overrides import Overrides
from truespin.scene.parts import chosen_bodies
from truespin.scene.reading import Reading
from truespin.scene.recognised import recognised
from truespin.scene.tables.part import BodiesTable
from truespin.scene.tables.scene import FORMAT
from truespin.scene.validation import validate
from truespin.scene.values import Values

_STEEL = warning("material-assumed", "No material is given, so steel is assumed. Every mass depends on it.")


@frozen
class Draft:
    """The scene's `text`, to be saved at `path`, beside its files.

    `questions` are what recognition was unsure of when it wrote the scene, until the user answers them. The
    scene has the words of those that leave it undecided, and these say which bodies they are about.
    """

    path: Path
    text: str
    questions: Diagnostics = ()

    def document(self) -> Document:
        """Refused if it names any file that is not beside it."""
        self.path.write_text(self.text, encoding="utf-8")
        document = read_document(self.path)
        beside = {each.name: each for each in self.path.parent.iterdir()}
        edits.rename_files(document.data, lambda typed: needed(beside.get(typed), typed).name)
        edits.spell_out(document.data)
        return document

    def bodies(self, table: Values) -> tuple[Body, ...]:
        return chosen_bodies(*self._read(table))

    def placement(self, table: Values) -> Placement:
        return self._read(table)[1].placement

    def _read(self, table: Values) -> tuple[Reading, BodiesTable]:
        keys = {key: each for key, each in table.items() if key in BodiesTable.model_fields}
        document = Document(keys, self.path)
        return Reading(document, Overrides()), validate(document, BodiesTable)

    def lacks_material(self, route: edits.Route, table: Values) -> bool:
        """Whether its bodies are to be weighed, and neither it nor their file says by what."""
        if route == ("left_out",) or any(key in table for key in edits.WEIGHT_KEYS):
            return False
        return not all(body.density for body in self.bodies(table))

    def retyped(self, text: str) -> "Draft":
        """Text that cannot be read is refused, so that the draft before it stays."""
        asked = replace(self, text=text).to_confirm()
        left = tuple(each for each in self.questions if not each.status or each.text() in asked)
        return replace(self, text=text, questions=left)

    def to_confirm(self) -> list[str]:
        asked = self.document().data.get("to_confirm", [])
        return [str(each) for each in (asked if isinstance(asked, list) else [asked])]

    def changed(self, change: Callable[[Values], object], answers: Sequence[str] = ()) -> "Draft":
        """The comments of keys that do not change are kept. `answers` are the codes of questions that it settles."""
        before, kept = self.document().data, tomlkit.parse(self.text)
        after = deepcopy(before)
        if settled := {each.text() for each in self.questions if each.code in answers}:
            after["to_confirm"] = [each for each in self.to_confirm() if each not in settled]
        change(after)
        for key in (each for each in before | after if before.get(each) != after.get(each)):
            for typed in [each for each in kept if each.lower() == key]:
                del kept[typed]
            if after.get(key) not in (None, "", []):
                kept[key] = after[key]
        left = tuple(each for each in self.questions if each.code not in answers)
        return replace(self, text=tomlkit.dumps(kept), questions=left)


def needed(found: Path | None, typed: str) -> Path:
    if found is None:
        raise InputError(f'The scene needs "{typed}". Drop the scene together with its files.')
    return found


def from_models(models: Sequence[Path], rotor: Sequence[str] = (), before: Draft | None = None) -> Draft:
    """One model is recognised, as the command would. Several are the parts of one rotor.

    The speed, the grade, the unit and the bodies' materials are kept from the draft `before`.
    """
    draft = Draft(models[0].with_suffix(".toml"), "")
    values: Values = {"part": [{"file": model.name} for model in models]}
    questions: Diagnostics = ()
    units = next(edits.file_tables(before.document().data), ((), {}))[1].get("units") if before else None
    if len(models) == 1:
        values, questions = _recognised(models[0], rotor, units)
    for route, table in edits.file_tables(values):
        table["file"] = Path(table["file"]).name
        if route != ("left_out",) and before:
            table |= _as_before(before, draft.bodies(table)[0].name)
        if draft.lacks_material(route, table):
            table["material"], questions = "steel", (*questions, _STEEL)
    earlier = before.document().data if before else {}
    asked = [each.text() for each in questions if each.status]
    values = {key: earlier.get(key) for key in ("speed", "grade")} | {"to_confirm": asked} | values
    kept = {key: value for key, value in values.items() if value}
    return Draft(draft.path, tomlkit.dumps({"format": FORMAT, **kept}), tuple(dict.fromkeys(questions)))


def _as_before(before: Draft, name: str) -> Values:
    tables = [
        table
        for _, table in edits.file_tables(before.document().data)
        if "material" in table or "density" in table
    ]
    own = [table for table in tables if any(body.name == name for body in before.bodies(table))]
    return {
        key: table[key] for table in (own or tables)[:1] for key in ("material", "density") if key in table
    }


def _recognised(model: Path, rotor: Sequence[str], units: str | None) -> tuple[Values, Diagnostics]:
    from truespin.recognition.rotor.propose import SeveralRotors

    bare = open_input(model)
    bare.data["part"][0] |= {"units": units} if units else {}
    try:
        document, proposal = recognised(bare, Overrides(rotor=tuple(rotor)))
    except SeveralRotors as several:
        asked = warning(
            "several-rotors", "The model has {count} rotors. Choose one.", count=len(several.rotors)
        )
        return bare.data, (asked.about(bodies=tuple(several.rotors), status="undecided"),)
    if proposal is None or proposal.axis is None:
        return document.data, proposal.diagnostics if proposal else ()
    axis = edits.axis_table(proposal.axis.axis)
    return {"axis": axis, **document.data}, (*proposal.diagnostics, *proposal.axis.diagnostics)
