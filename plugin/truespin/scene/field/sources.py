"""The files and flags that make up a field job. A later one's setting takes the place of an earlier one's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import Phase, counted
from truespin.machine.frames import Complexes
from truespin.scene.document import Document, read_document
from truespin.scene.field.sheet_runs import SheetDocument, read_sheet_runs
from truespin.scene.field.tables import FieldTable
from truespin.scene.field.values import Phasor
from truespin.scene.validation import validate

_OF_A_SCENE = {"part", "mass", "bearing", "cylinder", "linkage"}


@frozen(eq=False)
class Source:
    document: Document
    table: FieldTable

    @staticmethod
    def of(document: Document) -> "Source":
        if _OF_A_SCENE & document.data.keys():
            raise document.error("This is a scene, not a field file. To make its runs, add --rehearse.")
        return Source(document, validate(document, FieldTable))

    def with_keys(self, **keys: Any) -> "Source":
        return replace(self, table=self.table.model_copy(update=keys))

    @property
    def unitless(self) -> set[str]:
        return self.document.unitless if isinstance(self.document, SheetDocument) else set()


@frozen
class Layers:
    sources: Sequence[Source]

    def giving(self, key: str) -> Source:
        return next((each for each in self.sources[::-1] if each.table.given(key)), self.sources[0])

    def value(self, key: str) -> Any:
        return getattr(self.giving(key).table, key)


def open_field(path: Path, flags: Source) -> list[Source]:
    """The file, after the sheet of runs that it may name."""
    if path.suffix.lower() == ".wav":
        raise InputError(
            'This is one recording. Name it in a field file: [[run]], then recording = "FILE".', path
        )
    if path.suffix.lower() != ".toml":
        return [_sheet(path, Layers([flags]))]
    source = Source.of(read_document(path, keep_case=("weights",)))
    if source.table.file is None:
        return [source]
    if source.table.run:
        raise source.document.error("Give the runs in this file or in the one it names, not both.", "file")
    return [_sheet(path.parent / source.table.file, Layers([source, flags])), source]


def _sheet(path: Path, layers: Layers) -> Source:
    return Source.of(read_sheet_runs(path, *map(layers.value, ("sheet", "sensors", "ignore"))))


def from_flags(flags: Mapping[str, str | None]) -> Source:
    given: dict[str, Any] = {key: typed for key, typed in flags.items() if typed is not None}
    if "ignore" in given:
        given["ignore"] = [name.strip() for name in given["ignore"].split(",")]
    try:
        return Source.of(Document(given))
    except InputError as error:
        key, _, message = error.message.partition(":")
        raise InputError(f"--{key.partition('.')[0].replace('_', '-')}:{message}") from None


def vectors(readings: Sequence[Phasor], phase: Phase) -> Complexes:
    return counted(np.array([reading.value for reading in readings]), phase)
