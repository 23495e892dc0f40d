"""One run of a rating method over a case: the limits that it finds, and its working."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from catalog.geometry.arrays import GEARS, Flags, Floats
from catalog.working import Refusal
from ratings.methods.case import Case
from ratings.methods.ledger import At, Ledger
from ratings.methods.reference import GIVEN, Tables
from ratings.methods.results import MODES

# Each material figure: its name for people, and the field that says where it came from.
FIGURES = {
    "lewis_stress_mpa": ("Lewis stress", "lewis_provenance"),
    "sb_mpa": ("Bending factor Sb", "bs_provenance"),
    "sc_mpa": ("Surface factor Sc", "bs_provenance"),
    "sigma_h_lim_mpa": ("Contact limit σHlim", "iso_provenance"),
    "sigma_f_lim_mpa": ("Root limit σFlim", "iso_provenance"),
}
GROUPS = {
    "lewis_provenance": "Lewis figures",
    "bs_provenance": "factors Sb and Sc",
    "iso_provenance": "ISO 6336 limits",
}
DOUBTS = {"assumed": "are assumed", "secondary": "come from a secondary source"}


class Worksheet(Ledger):
    def __init__(self, case: Case, tables: Tables, source: str) -> None:
        super().__init__(tables, source)
        self.case = case
        # By mode, gear and pair. Infinite where the method sets no limit.
        self.limits_w = np.full((len(MODES), len(GEARS), case.count), np.inf)
        # The share of the driver's power that reaches the driven gear.
        self.efficiency: Floats = np.ones(case.count)
        # Further fields of the method's result, for one pair.
        self.details: Callable[[int], dict[str, Any]] = lambda pair: {}

    def limit(self, mode: str, formula: str, capacity_w: Floats) -> None:
        self.limits_w[MODES.index(mode)] = capacity_w
        self.step(f"Capacity in {mode}", formula, capacity_w, "W")

    def material(self, name: str) -> Floats:
        """A figure of each gear's material, refusing one without it and marking a doubtful one."""
        case, (label, origin) = self.case, FIGURES[name]
        values = case.figure_of(name)
        self.refuse(
            np.isnan(values),
            lambda at: (
                f"{label} is not known for the {{gear}} gear's material, "
                f"{case.material_at(at).name}. Choose another, or give your own {name}."
            ),
            "{gear}.material",
            "material_unknown",
        )
        origins = [getattr(each, origin) for each in case.materials]
        for provenance, doubt in DOUBTS.items():
            if provenance in origins:
                doubtful = np.equal(origins, provenance)[case.material_index]
                self._mark(doubtful, provenance, GROUPS[origin], doubt)

        def source(at: At) -> str:
            provenance = origins[case.material_index[at]] or GIVEN
            return f"{case.material_at(at).name} ({provenance})"

        return self.step(label, "of the material", values, "MPa", source)

    def _mark(self, where: Flags, provenance: str, figures: str, doubt: str) -> None:
        # A message that held the sheet would keep a sweep's arrays alive until garbage collection.
        case = self.case
        self.warn(
            where,
            f"material_{provenance}",
            lambda at: f"The {figures} of {case.material_at(at).name} {doubt}.",
        )

    @cached_property
    def capacity_w(self) -> Floats:
        """The least of each pair's limits; NaN for a pair that is refused."""
        capacity = self.limits_w.min(axis=(0, 1))
        usable = np.isfinite(capacity) & (capacity > 0)
        self.refuse(~usable, "The method's formulas give no figure for this pair.")
        for where, *_ in self._refusals:
            capacity[where.any(axis=0) if where.ndim == 2 else where] = np.nan
        return np.asarray(capacity)

    def refusal(self, pair: int) -> Refusal | None:
        return super().refusal(pair) if math.isnan(self.capacity_w[pair]) else None
