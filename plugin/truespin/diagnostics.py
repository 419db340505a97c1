"""Warnings and notes as values: a code, its figures in SI, and its place. Text is made only when it is shown."""

from dataclasses import replace
from string import Formatter
from typing import Any, Literal

from truespin.frozen import frozen
from truespin.units.display import METRIC, Display, digits

# From best to worst.
Status = Literal["balanced", "unbalanced", "corrected", "incomplete", "undecided", "failed"]


@frozen
class Phrase:
    """Words with figures in them. A user's own text goes in `values`, and never in the template.

    A field's format is a member of `Display`, as in "{gap:length}", or else "percent", "digits" or one of
    Python's. A value may be another phrase, or a tuple, which is shown as a list.
    """

    template: str
    values: tuple[tuple[str, Any], ...] = ()

    def text(self, show: Display = METRIC) -> str:
        values = dict(self.values)
        return "".join(
            words + (_shown(values[name], form or "", show) if name else "")
            for words, name, form, _ in Formatter().parse(self.template)
        )


def phrase(template: str, /, **values: Any) -> Phrase:
    return Phrase(template, tuple(values.items()))


def _shown(value: Any, form: str, show: Display) -> str:
    if isinstance(value, Phrase):
        return value.text(show)
    if isinstance(value, tuple) and form not in ("point", "direction", "size"):
        return ", ".join(_shown(each, form, show) for each in value)
    if form in ("percent", "digits"):
        return f"{digits(float(f'{100 * value:.3g}'))} %" if form == "percent" else digits(value, 3)
    return str(getattr(show, form)(value)) if hasattr(show, form) else format(value, form)


@frozen
class Diagnostic:
    """A warning is for the user to weigh, and a note only informs.

    `status` is the best verdict that a result with it can have. It is about a `part`, some `bodies` of that
    part, or a `key` of the scene, such as "plane.front".
    """

    code: str
    message: Phrase
    level: Literal["warning", "note"] = "warning"
    status: Status | None = None
    part: str | None = None
    bodies: tuple[str, ...] = ()
    key: str | None = None

    def text(self, show: Display = METRIC) -> str:
        return f"{self.part}: " * bool(self.part) + self.message.text(show)

    def about(self, **place: Any) -> "Diagnostic":
        return replace(self, **place)

    def forcing(self, status: Status | None) -> "Diagnostic":
        return replace(self, status=status)

    def under(self, heading: str) -> "Diagnostic":
        """As one of many results, each with a heading."""
        place = f"{heading}: {self.part}" if self.part else heading
        return replace(self, message=phrase("{place}: {said}", place=place, said=self.message), part=None)


Diagnostics = tuple[Diagnostic, ...]


def warning(code: str, template: str, /, **values: Any) -> Diagnostic:
    return Diagnostic(code, phrase(template, **values))


def note(code: str, template: str, /, **values: Any) -> Diagnostic:
    return Diagnostic(code, phrase(template, **values), "note")
