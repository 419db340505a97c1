"""[[section]]"""

from typing import Annotated, Self

from pydantic import model_validator

from truespin.machine.section import ShaftSection
from truespin.scene.validation import KeyProblem, Table
from truespin.scene.values import Length, NamedMaterial, Size, quantity
from truespin.units import table


class SectionTable(Table):
    """A length of round shaft, for the bending critical. It has stiffness and no mass."""

    start: Length
    end: Length
    diameter: Size
    bore: Length = 0.0
    material: NamedMaterial | None = None
    modulus: Annotated[float, quantity(table.MODULUS, positive=True)] | None = None

    @model_validator(mode="after")
    def _is_a_shaft(self) -> Self:
        if self.end <= self.start:
            raise KeyProblem("end", "A section's end must lie beyond its start.")
        if not 0 <= self.bore < self.diameter:
            raise KeyProblem("bore", "The bore must be smaller than the diameter, and not negative.")
        if not (self.material or self.modulus):
            raise KeyProblem("diameter", 'Say how stiff it is: material = "steel", or modulus = "200 GPa".')
        return self.at_most_one("material", "modulus")

    def build(self) -> ShaftSection:
        modulus = self.material.youngs_modulus if self.material else self.modulus or 0.0
        return ShaftSection(self.start, self.end, self.diameter, modulus, self.bore)
