"""Holes that are filled, flush with the surface, with a metal denser than the part."""

from collections.abc import Sequence
from dataclasses import replace

from truespin.analyses.corrections.drill import DrilledHole, Holes
from truespin.analyses.corrections.machining import Finished, Machining
from truespin.analyses.corrections.method import Correction, CorrectionRecord
from truespin.diagnostics import Diagnostic, Phrase, phrase, warning
from truespin.errors import InputError
from truespin.frozen import frozen
from truespin.geometry.machining.cutting import chips
from truespin.geometry.machining.location import Site
from truespin.machine.mass import MassProperties
from truespin.machine.plane import Drill, Slug
from truespin.machine.solid import Part, Solid
from truespin.units.display import METRIC, Display, counted


@frozen
class FittedSlug(DrilledHole):
    """Its weight is what the rotor gains: the slug's own mass, less that of the metal drilled out."""

    density: float

    @property
    def slug_mass(self) -> float:
        return self.density * self.change.volume

    def action(self, show: Display) -> str:
        return f"slug ⌀{show.depth(self.bit.drill.diameter)} toward {self.heading}"

    def cells(self) -> dict[str, str | float]:
        return super().cells() | {"slug_density_kg_m3": self.density, "slug_mass_g": self.slug_mass * 1e3}

    def record(self) -> CorrectionRecord:
        return replace(super().record(), density_kg_m3=self.density, slug_mass_kg=self.slug_mass)


class Slugs(Holes):
    @property
    def slug(self) -> Slug:
        assert isinstance(self.plane.settings, Slug)
        return self.plane.settings

    @property
    def site(self) -> Site:
        if self.slug.density <= (lightest := min(part.density for part in self.machine.parts)):
            said = f'The slugs of plane "{self.plane.name}" must be denser than the part, which is '
            raise InputError(
                said + f"{METRIC.density(lightest)}. Tungsten alloy is 17 g/cm3.", self.machine.path
            )
        return Site(self.plane, self.slug.hole, self.plane.at, self.plane.radius, self.slug.density)

    def finish(self) -> Finished:
        done, inserts = super().finish(), list[Part]()
        for part in self.machine.parts:
            found = [chip for tool in done.tools for chip in chips(part, self.machine.axis, tool)]
            if bodies := tuple(replace(chip, name=f"slug {n}") for n, chip in enumerate(found, 1)):
                solid = Solid(
                    part.solid.source, bodies, MassProperties.total(each.properties for each in bodies)
                )
                name = f"{self.plane.name} slugs" + f" in {part.name}" * bool(inserts)
                inserts.append(Part(name, solid, self.slug.density, self.slug.material, part.placement))
        fitted = (FittedSlug(**vars(each), density=self.slug.density) for each in done.work.corrections)
        return replace(done, work=replace(done.work, corrections=tuple(fitted)), inserts=inserts)

    def remark(self, drill: Drill) -> Phrase:
        said = "Slugs of {density:density} fill flat-bottomed holes, flush. The mass is what the rotor gains."
        return phrase(said, density=self.slug.density)

    def shortage(self, missing: Phrase) -> Diagnostic:
        return warning(
            "no-room-for-slugs",
            'There is no room for enough slugs in plane "{plane}": {missing}. A slug needs a wall round it, '
            "and a free way in. Try another diameter or a denser metal, or move the plane.",
            plane=self.plane.name,
            missing=missing,
        ).about(key=self.plane.key, status="incomplete")


class Slugging(Machining):
    job = Slugs

    def summary(self, work: Sequence[Correction], show: Display) -> str:
        return f"fit {counted(len(work), 'slug')}"
