"""What a column holds, going by the words and the unit in its heading."""

import re
from collections.abc import Collection

from truespin.frozen import frozen
from truespin.scene.field.sheet import NOTHING, Row

_OF_WEIGHT = r"((trial|test|weight|wt|mass|tw) )*"
_OF_ROTOR = (
    r"(?!.*(\d\d|\b(wind|air|belt|tip|rated|max|critical|natural|line|mains|supply|sampl\w+|phase)\b))"
)
_ROLES = {
    "run": r"run( name| no| number)?",
    "plane": r"((trial|correction) )?plane",
    "mass": r"((trial|test|added) )?(mass|weights?|wt|unbalance)( added)?|trial",
    "angle": _OF_WEIGHT + r"(angle|position|location|(o'?)?clock( position)?)",
    "slot": _OF_WEIGHT + r"(blade|hole|slot|bolt)( no| nr| number)?",
    "correction radius": r"(correction|final)( weight)? radius",
    "radius": _OF_WEIGHT + r"(rad|r|arm|distance)|distance (from|to) (the )?(cent|axis|shaft).*"
    r"|(?!.*\b(rotor|fan|wheel|disc|tip|blade|outer|inner|sensor)\b).*\bradius\b.*",
    "diameter": _OF_WEIGHT + r"(diameter|dia|pcd|ø)",
    "speed": _OF_ROTOR + r".*\b(speed\d?|rpms?|revs|cpm|drehzahl|tach|tacho|tachometer)\b.*",
    "frequency": _OF_ROTOR + r".*\b(frequency|freq|hz)\b.*",
    # These would change what the mass means.
    "unclear": r"qty|quantity|pieces|(number|no) of (weights|washers)|.*\b(left on|removed|kept)\b.*",
}
MAIN_ROLES = ("run", "plane", "mass", "angle")
_SPEED_UNIT = re.compile(r"k?rpm|cpm|(1|r|u|rev|tr)?/min|min\^?-1|min⁻¹|rad/s|(rev|1)/s|rps", re.IGNORECASE)
NOT_FIRST_ORDER = re.compile(
    r"\b(overall|oa|total|broadband|[2-9] ?[x×]|[x×][2-9]|harmonics?|crest|envelope|background|wind|air)\b"
)
_OTHER = re.compile(
    r"\b(notes?|comments?|remarks?|date|time|timestamp|operator|technician|by|id|no|nr|number|serial|index|"
    r"samples?|count|step|status|temp|temperatures?|temperatur|ambient|humidity|pressure|flow|load|power|current|"
    r"amps|volts?|voltage|battery|throttle|thrust|torque|wind|hours|duration|noise|sound|gain|sensitivity|limit|"
    r"alarm|target|tolerance|change|error|speed|rpm|freq|frequency|radius|diameter|mass|weights?|washers?|gap|pitch|damper|vane)\b"
)
_OTHER_UNIT = re.compile(
    r"[°º] ?[cf]|deg ?[cf]|[cfk%awsh]|k?hz|rpm|m?bar|psi|[kmh]?pa|kw|hp|n ?m|db ?a?|min|kg|oz"
)
_VIBRATION = re.compile(
    r"\b(vib\w*|amp|ampl|amplitude|magnitude|reading|1 ?[x×]|acc|accel\w*|vel|velocity|disp|displacement|sensor|"
    r"probe|inboard|outboard|n?de|horizontal|vertical|axial|radial)\b|^(front|rear|left|right)( bearing)?$"
)
VIBRATION_UNIT = re.compile(r"(mm/s|in/s|ips|m/s|[uµμ]m|microns?|mils?|thou)(ec)?(\^?[2²])?\b.*")
_PHASE = re.compile(r"\b(phase( lag| lead)?|angle|ph|φ)\b", re.IGNORECASE)
_AMPLITUDE = re.compile(r"\b(amplitude|amp|magnitude)\b", re.IGNORECASE)
_UNIT = re.compile(
    r"\s*[(\[]([^()\[\]]*)[)\]]$|(?:[ _,]+in |[ _,]+| / )(mm|cm|g|kg|oz|mg|deg|°|%|hz|mm/s|ips)$",
    re.IGNORECASE,
)


@frozen
class Column:
    """`heading` is as typed, without a unit in brackets. `name` has no unit at all."""

    index: int
    name: str
    unit: str
    heading: str = ""

    @property
    def role(self) -> str | None:
        named = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, self.key)), None)
        if self.key in ("r", "rad") and not self.unit:  # or "right" and "radial"
            return None
        if not named and self.unit.lower() == "hz" and re.match(_OF_ROTOR, self.key):
            return "frequency"
        return named or (
            "speed" if _SPEED_UNIT.fullmatch(self.unit) and re.match(_OF_ROTOR, self.key) else None
        )

    @property
    def key(self) -> str:
        return self.name.lower().strip(".:#* ")

    @property
    def sensor(self) -> str:
        return " ".join(_AMPLITUDE.sub("", _PHASE.sub("", self.name)).split()).strip(" .")

    @property
    def is_vibration(self) -> bool:
        return bool(VIBRATION_UNIT.fullmatch(self.unit.lower()) or _VIBRATION.search(self.key))

    @property
    def is_other(self) -> bool:
        """Known to be something else than once-a-revolution vibration."""
        unit = self.unit.lower()
        if NOT_FIRST_ORDER.search(f"{self.key} {unit}"):
            return True
        if VIBRATION_UNIT.fullmatch(unit):
            return bool(re.search(r"\b(limit|alarm|target|tolerance|change|error|gap|runout)\b", self.key))
        return bool(_OTHER.search(self.key) or _OTHER_UNIT.fullmatch(unit))

    @property
    def is_phase(self) -> bool:
        return bool(_PHASE.search(self.name)) or self.unit.lower() in ("deg", "degrees", "°")

    def is_phase_of(self, other: "Column") -> bool:
        return self.is_phase and other != self and other.among([self.sensor])

    def among(self, names: Collection[str]) -> bool:
        return bool({self.key, self.sensor.lower(), self.heading.lower()} & {each.lower() for each in names})


def headings(row: Row) -> list[Column]:
    columns = []
    for index, cell in enumerate(row.cells):
        unit = _UNIT.search(cell)
        name, symbol = (cell[: unit.start()], (unit[1] or unit[2] or "").strip()) if unit else (cell, "")
        heading = cell if unit and unit[2] else name
        symbol = symbol or name * bool(_SPEED_UNIT.fullmatch(name))  # a heading that is only a unit
        if cell:
            columns.append(
                Column(index, name.replace("_", " "), "" if symbol in NOTHING else symbol, heading)
            )
    return columns
