"""Readings and weights as people write them: a size, `@`, and an angle."""

import cmath
import math
import re
from typing import Annotated, Any

from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.machine.field import ReadingError
from truespin.scene.values import Checked, text_of
from truespin.units import table
from truespin.units.numbers import split_number
from truespin.units.parse import LARGEST, parse_positive, parse_quantity

AT = re.compile(r"[@∠＠]|\bat\b", re.IGNORECASE)
_UNIT = re.compile(r"(?:[^\W\d_][^\d,;]*[23]?[^\d,;]*)?")
CLOCK = re.compile(
    r"(\d\d?)(?:(?:[:h](\d\d)(?::00)?)(?: ?(?:[ap]m|h|o['’ ]?clock))?|([.,]5)? ?(?:h|o['’ ]?clock))",
    re.IGNORECASE,
)
_PLACE = r"(?:blade|hole|slot|bolt)"
_SLOT = re.compile(
    rf"(?:{_PLACE} ?(?:#|no\.?)?|#|no\.?) ?(\d{{1,6}})|(\d{{1,6}}) {_PLACE}(?: no\.?)?", re.IGNORECASE
)
_BETWEEN = re.compile(rf"{AT.pattern}|\b(?:on|in)\b(?= {_PLACE})|[,;] (?:r ?=|radius)?", re.IGNORECASE)
_FAINTEST = 1e-60


@frozen
class Phasor:
    """`unit` is only a label, and is empty where none was typed."""

    value: complex
    has_phase: bool
    unit: str
    clock: bool = False


@frozen
class TrialWeight:
    """`size` is a mass or an unbalance, negative for material taken away. It is at an `angle`, or in a `slot`."""

    size: float
    is_unbalance: bool
    angle: float
    slot: int | None
    radius: float | None
    clock: bool


def read_angle(typed: str) -> float:
    """On a clock, 12:00 is zero and an hour is 30 degrees."""
    if clock := CLOCK.fullmatch(typed):
        if int(clock[1]) > 12 or int(clock[2] or 0) > 59:
            raise InputError(f'"{typed}" is not a clock position. Write one from 12:00 to 11:59.')
        return math.tau * (int(clock[1]) % 12 + int(clock[2] or 0) / 60 + 0.5 * bool(clock[3])) / 12
    if "clock" in typed.lower():
        raise InputError(f'"{typed}" is not a clock position. Write hours and minutes, such as 4:30.')
    return parse_quantity(typed if split_number(typed)[1] else f"{typed} deg", table.ANGLE)


def read_phasor(value: Any) -> Phasor:
    typed = text_of(value)
    size, *angles = AT.split(typed)
    form = 'Write a reading as amplitude @ degrees, such as "170 @ 112".'
    try:
        amplitude, unit = split_number(size.strip())
        angle = read_angle(angles[0].strip()) if angles else 0.0
    except InputError as error:
        raise InputError(f"{error.message} {form}") from None
    # "170/112" is how some instruments print a vector, and must not pass for a fraction.
    if len(angles) > 1 or not _UNIT.fullmatch(unit) or re.search(r"\d\s*/\s*\d", size):
        raise InputError(f'"{typed}" is not a reading. {form}')
    if amplitude and not _FAINTEST < amplitude < LARGEST:
        raise InputError(f'The amplitude in "{typed}" is negative or out of range.')
    return Phasor(
        cmath.rect(amplitude, angle),
        bool(angles),
        unit,
        any(CLOCK.fullmatch(each.strip()) for each in angles),
    )


def read_weights(value: Any) -> tuple[TrialWeight, ...]:
    """A list is several weights in one plane, and a minus sign is material taken away."""
    if isinstance(value, list):
        return tuple(weight for each in value for weight in read_weights(each))
    size, *rest = (part.strip() for part in _BETWEEN.split(text_of(value)))
    radii = [part for part in rest if _is(part, table.LENGTH)]
    places = [part for part in rest if part not in radii]
    if len(places) != 1 or len(radii) > 1:
        raise InputError(
            f'"{value}" is not a weight. Write its mass and angle, such as "1.15 g @ 0", '
            'or with its radius "1.15 g @ 0 @ 160 mm".'
        )
    sign, size = (-1, size[1:]) if size.startswith(("-", "−", "–")) else (1, size)
    is_unbalance, slot = _is(size, table.UNBALANCE) and not _is(size, table.MASS), _SLOT.fullmatch(places[0])
    weight = TrialWeight(
        sign * parse_quantity(size, table.UNBALANCE if is_unbalance else table.MASS),
        is_unbalance,
        0.0 if slot else read_angle(places[0]),
        int(slot[1] or slot[2]) if slot else None,
        parse_positive(radii[0], table.LENGTH) if radii else None,
        bool(CLOCK.fullmatch(places[0])),
    )
    return (weight,)


def _is(typed: str, kind: table.Kind) -> bool:
    try:
        parse_quantity(typed, kind)
    except InputError:
        return False
    return True


def read_error(value: Any) -> ReadingError:
    """Where no angle is given, the phase error equals the amplitude error: 1 % is 0.01 rad."""
    share, percent, angle = text_of(value).partition("%")
    if not percent:
        raise InputError(f'"{value}" is not a reading error. Write "2 %", or "2 %, 1 deg".')
    amplitude = parse_quantity(f"{share}%", table.SHARE)
    angle = angle.strip(" ,;")
    phase = read_angle(angle) if angle else amplitude
    if amplitude > 1 or not 0 <= phase <= 1:
        raise InputError(f'"{value}" is out of range. Write at most 100 % and 57 deg.')
    return ReadingError(amplitude, phase)


def _read_importance(value: Any) -> float:
    number, rest = split_number(text_of(value))
    if rest or not (number == 0 or 1e-9 <= number <= 1e9):
        raise InputError("Write a number for each sensor, such as [1, 2]. Zero leaves a sensor out.")
    return number


Reading = Annotated[Phasor, Checked(read_phasor)]
Weights = Annotated[tuple[TrialWeight, ...], Checked(read_weights)]
Error = Annotated[ReadingError, Checked(read_error)]
Importance = Annotated[float, Checked(_read_importance)]
