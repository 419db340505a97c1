"""The columns of a sheet of runs. A column is a sensor only if something says that it is."""

import re
from collections.abc import Collection

from truespin.frozen import frozen
from truespin.scene.field.headings import MAIN_ROLES, NOT_FIRST_ORDER, VIBRATION_UNIT, Column, headings
from truespin.scene.field.sheet import NOTHING, Row, Sheet
from truespin.scene.field.values import AT

_SETS_SPEED = re.compile(r"\b(throttle|vfd|inverter|pwm|duty)\b|^[nf]$")
_TAKES_AWAY = re.compile(r"remov|drill|grind|ground|subtract", re.IGNORECASE)


@frozen
class Columns:
    """`sensors` pairs each amplitude with its phase, where that has a column of its own.

    Nothing but its numbers speaks for a sensor that is `guessed`. Where no column gives the speed, one that is
    `worded` may mention it, and one that is `speed_like` may be it.
    """

    roles: dict[str, Column]
    sensors: tuple[tuple[Column, Column | None], ...]
    guessed: tuple[int, ...]
    left_out: tuple[Column, ...]
    worded: tuple[Column, ...]
    speed_like: tuple[Column, ...]

    def index(self, role: str) -> int | None:
        return self.roles[role].index if role in self.roles else None

    @property
    def readings(self) -> list[int]:
        return [column.index for pair in self.sensors for column in pair if column]


def is_header(row: Row) -> bool:
    roles = [column.role for column in headings(row)]
    placed = "mass" in roles and bool({"plane", "angle", "slot"} & set(roles))
    return len(roles) > 1 and ("run" in roles or placed) and not any(map(_is_figure, row.cells[:2]))


def _is_figure(cell: str) -> bool:
    return bool(re.fullmatch(r"[\d.,]+", cell))


def find_columns(sheet: Sheet, named: Collection[str], ignored: Collection[str]) -> Columns:
    """`named` are the sensors, if the user has listed the columns that are."""
    every = headings(sheet.header)
    named = named if all(any(column.among([name]) for column in every) for name in named) else ()
    found = [column for column in every if not column.among(ignored)]

    def has_phase(column: Column) -> bool:
        own = any(each.sensor and each.is_phase_of(column) for each in found if not each.role)
        return own or any(re.match(r"[\d.]", cell) and AT.search(cell) for cell in _cells(sheet, column))

    of_weights = [
        each
        for each in found
        if each.role in MAIN_ROLES or not (has_phase(each) or VIBRATION_UNIT.fullmatch(each.unit.lower()))
    ]
    roles = _roles(sheet, [column for column in of_weights if not column.among(named)], found)
    for column in of_weights:
        if not column.among(named) and (role := _role_of_letter(sheet, column, roles)):
            roles.setdefault(role, column)
    rest = [column for column in found if column not in roles.values()]
    phases = [column for column in rest if column.is_phase]
    rest = [column for column in rest if column not in phases]

    def may_be(column: Column) -> bool:
        if NOT_FIRST_ORDER.search(column.key) or not _is_numeric(sheet, column):
            return False
        return has_phase(column) or not (column.is_other or column.role)

    kept = [column for column in rest if (column.among(named) if named else may_be(column))]
    kept.sort(key=lambda column: [column.among([name]) for name in named], reverse=True)
    # A simple meter shows nothing but the overall level.
    kept = kept or [column for column in rest if re.search(r"\b(overall|oa)\b", column.key)]
    pairs = _paired(sheet, kept, phases, [column for column in rest if column not in kept])
    if not named and any(pairs[each] or has_phase(each) for each in kept):
        lacking = [each for each in kept if not (pairs[each] or has_phase(each))]
        if name := next((each.heading for each in lacking if each.is_vibration), None):
            message = f'The column "{name}" has no phase, though others have. Add "{name} phase"'
            raise sheet.error(f'{message}, or give --ignore "{name}".', sheet.header)
        kept = [each for each in kept if each not in lacking]
    elif not named and (units := {each.unit for each in kept if each.is_vibration}):
        kept = [each for each in kept if each.is_vibration or each.unit in (*units, "")]
    if not kept:
        raise sheet.error(
            'There is no column of readings. Add "inboard" and "inboard phase", or name the columns in a row '
            'above the heading: "sensors,NAME".',
            sheet.header,
        )
    sure = [bool(named or pairs[each] or has_phase(each) or each.is_vibration) for each in kept]
    used = [*roles.values(), *kept, *(pairs[each] for each in kept)]
    unused = [column for column in found if column not in used]
    for column in unused:
        _check_harmless(sheet, column)
    return Columns(
        roles,
        tuple((each, pairs[each]) for each in kept),
        tuple(index for index, known in enumerate(sure) if not known),
        tuple(column for column in every if column not in used),
        tuple(column for column in found if column in unused or column.role == "run"),
        tuple(column for column in unused if "speed" not in roles and _is_speed_like(sheet, column)),
    )


def _figures(sheet: Sheet, column: Column) -> list[float]:
    """Roughly, to judge what a column is. There are none unless every cell has one."""
    cells = (re.sub(r"(?<=\d)[., ](?=\d{3}$)", "", cell) for cell in _cells(sheet, column))
    found = [re.fullmatch(r"(\d+(?:[.,]\d+)?) ?%?", cell) for cell in cells]
    return [float(each[1].replace(",", ".")) for each in found if each] if all(found) else []


def _role_of_letter(sheet: Sheet, column: Column, roles: dict[str, Column]) -> str | None:
    """The letters n and r may name a sensor too, so their cells decide."""
    if column.key == "n" and not column.unit and min(_figures(sheet, column), default=0) >= 300:
        marks = {cell[1] for cell in _cells(sheet, column) if re.fullmatch(r"\d[.,]\d{3}", cell)}
        decimal = sheet.decimal_marks(list(range(len(sheet.header.cells)))) or {".", ","}
        return None if marks & decimal else "speed"
    if column.key == "r" and "mass" in roles and _cells(sheet, column):
        first = sheet.rows[0]
        return "radius" if first.cell(column.index).lower() in (*NOTHING, "0") else None
    return None


def _is_speed_like(sheet: Sheet, column: Column) -> bool:
    """Its figures differ as the speeds of one job must not, and nothing says that it is something else."""
    figures, sets_speed = _figures(sheet, column), _SETS_SPEED.search(column.key)
    if len(figures) < 2 or not (sets_speed or not (column.is_other or column.unit or column.is_vibration)):
        return False
    return min(figures) >= (5 if sets_speed else 300) and 1.02 < max(figures) / min(figures) < 5


def _check_harmless(sheet: Sheet, column: Column) -> None:
    """A column that is not used must not change what the others mean."""
    cells = _cells(sheet, column)
    if re.search(r"\bunits?$", column.key) and len({cell.lower() for cell in cells}) > 1:
        advice = "Write each unit beside its number"
    elif re.search(r"\b(action|operation|method|add|remove)\b", column.key) and any(
        map(_TAKES_AWAY.match, cells)
    ):
        advice = "Write material that was taken away as a negative mass"
    else:
        return
    message = f'The column "{column.heading}" is not understood. {advice}'
    raise sheet.error(f'{message}, and give --ignore "{column.heading}".', sheet.header)


def _cells(sheet: Sheet, column: Column) -> list[str]:
    return [cell for row in sheet.rows if (cell := row.cell(column.index)).lower() not in NOTHING]


def _is_numeric(sheet: Sheet, column: Column) -> bool:
    return any(re.match(r"[-+−.,]?\d", cell) for cell in _cells(sheet, column))


def _roles(sheet: Sheet, found: list[Column], every: list[Column]) -> dict[str, Column]:
    roles: dict[str, Column] = {}
    for column in found:
        role = column.role
        if (
            role
            and role not in ("run", "plane", "mass")
            and not set(_cells(sheet, column)) - {"1" * (role == "unclear")}
        ):
            continue
        if role == "unclear":
            message = (
                f'The column "{column.heading}" is not understood. List the whole mass that is on in each run'
            )
            raise sheet.error(f'{message}, and give --ignore "{column.heading}".', sheet.header)
        # A bare "angle" straight after an amplitude is that sensor's phase, unless it is the only one.
        placed = {"angle", "slot"} & roles.keys() and column.key == "angle"
        after_amplitude = any(each.index == column.index - 1 and not each.role for each in every)
        if role == "angle" and (
            role in roles or (placed and after_amplitude) or not any(each.role == "mass" for each in found)
        ):
            continue
        if role in roles and role not in ("speed", "frequency"):
            raise sheet.error(f"Two columns give the {role}. Put each weight on its own row.", sheet.header)
        # Of a set speed and a measured one, the measured one is that which changes more.
        if role and (role not in roles or len({*_cells(sheet, column)}) > len({*_cells(sheet, roles[role])})):
            roles[role] = column
    if frequency := roles.pop("frequency", None):
        roles.setdefault("speed", frequency)
    return roles


def _paired(
    sheet: Sheet, amplitudes: list[Column], phases: list[Column], others: list[Column]
) -> dict[Column, Column | None]:
    pairs: dict[Column, Column | None] = dict.fromkeys(amplitudes)
    for phase in phases:
        named = [each for each in pairs if phase.is_phase_of(each)]
        nearest = sorted((each for each in pairs if each.index < phase.index), key=lambda each: each.index)[
            -1:
        ]
        beside = [each for each in nearest if each in named or not phase.sensor]
        owners = beside or named
        if not owners and (phase.is_other or any(map(phase.is_phase_of, others))):
            continue
        if len(owners) != 1 or pairs[owners[0]]:
            raise sheet.error(
                f'The column "{phase.name}" has no amplitude column. Name the two "inboard" and "inboard phase", '
                f'or give --ignore "{phase.heading}".',
                sheet.header,
            )
        pairs[owners[0]] = phase
    return pairs
