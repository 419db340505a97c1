"""The JSON of inspect, spin and balance. Each analysis gives its own keys."""

from truespin.analyses.balance.engine import BobWeightRecord, CylinderRecord, RemainingRecord
from truespin.analyses.balance.judged import CheckRecord, VerdictRecord
from truespin.analyses.balance.loads_record import LoadsRecord, PredictedRecord, VerificationRecord
from truespin.analyses.balance.main_bearings import MainBearingsRecord
from truespin.analyses.balance.planes import PlaneChoiceRecord
from truespin.analyses.balance.roll import RollRecord
from truespin.analyses.balance.shaft_bending import ShaftBendingRecord
from truespin.analyses.balance.unbalance import UnbalanceRecord
from truespin.analyses.balance.unknowns import SolvedRecord
from truespin.analyses.corrections.applied import ResidualRecord
from truespin.analyses.corrections.method import CorrectionRecord
from truespin.analyses.inputs import (
    AssemblyRecord,
    AxisRecord,
    MassPropertiesRecord,
    PartRecord,
    ResolutionRecord,
    StationRecord,
)
from truespin.analyses.rotordynamics.criticals import BendingCriticalRecord
from truespin.analyses.rotordynamics.flexible_record import FlexibleRecord
from truespin.analyses.rotordynamics.life import BearingLifeRecord
from truespin.analyses.tolerance.assessment import ToleranceRecord
from truespin.analyses.tolerance.budget import BudgetRecord
from truespin.frozen import frozen
from truespin.report.record import Record


@frozen(kw_only=True)
class StudyRecord(Record):
    name: str
    verdict: VerdictRecord
    speed_rad_s: float
    assumed: tuple[str, ...]
    notes: tuple[str, ...]
    parts: tuple[PartRecord, ...]
    bearings: tuple[StationRecord, ...]
    planes: tuple[StationRecord, ...]
    mass_properties: MassPropertiesRecord
    axis: AxisRecord
    unbalance: UnbalanceRecord
    assembly: AssemblyRecord | None = None
    resolution: ResolutionRecord | None = None
    cylinders: tuple[CylinderRecord, ...] | None = None
    bob_weights: tuple[BobWeightRecord, ...] | None = None
    balance_factor_as_found: float | None = None
    kinetic_energy_j: float
    tip_speed_m_s: float
    budget: BudgetRecord | None = None
    plane_choice: PlaneChoiceRecord | None = None
    solved: tuple[SolvedRecord, ...] | None = None
    other_solutions: tuple[tuple[SolvedRecord, ...], ...] | None = None
    before: LoadsRecord | None = None
    corrections: tuple[CorrectionRecord, ...] | None = None
    remainders: tuple[ResidualRecord, ...] | None = None
    after: LoadsRecord | None = None
    main_bearings: MainBearingsRecord | None = None
    remaining: tuple[RemainingRecord, ...] | None = None
    tolerance: ToleranceRecord | None = None
    critical_speeds_rad_s: tuple[float, ...] | None = None
    bending_critical: BendingCriticalRecord | None = None
    flexible: FlexibleRecord | None = None
    life: tuple[BearingLifeRecord, ...] | None = None
    along_shaft: ShaftBendingRecord | None = None
    roll: RollRecord | None = None
    predicted: PredictedRecord | None = None
    verification: VerificationRecord | None = None
    checks: tuple[CheckRecord, ...]
    verified: bool | None = None
