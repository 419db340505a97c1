"""The result of vary."""

from truespin.analyses.monte_carlo.sampling import CONFIDENCE, Variation
from truespin.analyses.monte_carlo.spun_sample import SpunSample
from truespin.analyses.study import Keys
from truespin.analyses.tolerance.assessment import ToleranceRecord, tolerance_record
from truespin.frozen import frozen
from truespin.machine.scatter import source_word
from truespin.report.record import JsonObject, Record
from truespin.scene.tables.scatter import subjects


class ForcePercentilesRecord(JsonObject):
    name: str
    p50_n: float
    p90_n: float
    p99_n: float
    max_n: float


class SourceRecord(JsonObject):
    cause: str
    of: tuple[str, ...]
    share: float
    rms_usage: float


class RoomRecord(JsonObject):
    """What covers 99 % of the samples."""

    plane: str
    mass_kg: float
    radius_m: float
    unbalance_kg_m: float


@frozen(kw_only=True)
class VariationRecord(Record):
    """`tolerance` is that of the rotor as drawn."""

    name: str
    speed_rad_s: float
    assumed: tuple[str, ...]
    samples: int
    seed: int
    yield_: float
    yield_interval: tuple[float, float]
    confidence: float
    yield_before_correction: float | None
    tolerance: ToleranceRecord
    bearing_forces: tuple[ForcePercentilesRecord, ...]
    causes: tuple[SourceRecord, ...]
    correction_room: tuple[RoomRecord, ...]
    spun: tuple[SpunSample, ...]
    verified: bool


def variation_record(found: Variation) -> Keys:
    sources = (
        SourceRecord(source_word(each.source), subjects(each.source, found.machine), each.share, each.usage)
        for each in found.contributions
    )
    room = (RoomRecord(each.name, mass, each.radius, mass * each.radius) for each, mass in found.room.items())
    return {
        "samples": found.samples,
        "seed": found.seed,
        "yield_": found.share_within,
        "yield_interval": found.interval,
        "confidence": CONFIDENCE,
        "yield_before_correction": None if found.as_made is None else found.as_made / found.samples,
        "tolerance": tolerance_record(found.drawn),
        "bearing_forces": tuple(ForcePercentilesRecord(name, *row) for name, row in found.forces.items()),
        "causes": tuple(sources),
        "correction_room": tuple(room),
        "spun": found.spun,
    }
