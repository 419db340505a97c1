"""The work to be done."""

from dataclasses import dataclass

from truespin.units.display import degrees
from truespin.workflows.fitting import Correction


@dataclass(frozen=True)
class CorrectionRecord:
    plane: str
    method: str
    mass_kg: float
    radius_m: float
    angle_deg: float
    at_m: float
    shaft: str | None


def correction_record(correction: Correction) -> CorrectionRecord:
    plane, weight = correction.plane, correction.weight
    return CorrectionRecord(
        plane.name,
        plane.method,
        abs(weight.mass),
        weight.radius,
        degrees(weight.angle),
        weight.at,
        plane.shaft,
    )
