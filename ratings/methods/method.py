"""What every rating method has in common: how it is run, and how its run is read."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from catalog.geometry.forces import torque_nm
from catalog.working import Refusal, Step
from ratings.methods.case import Case
from ratings.methods.declarations import STRENGTH, WEAR, Family, Mode, Setting, SettingValue
from ratings.methods.figures import Figure
from ratings.methods.reference import MaterialFigures, Tables
from ratings.methods.results import Check, GearRole, Limit, LimitedBy, Rating
from ratings.methods.service import Factor, Service, application_factor
from ratings.methods.worksheet import Worksheet

# A capacity this close to what is required is equal to it, but for floating-point error.
EQUAL = 1 - 1e-12


@dataclass(frozen=True)
class Method:
    """A way of rating a pair, and all that the site needs to know to offer it.

    `rate` is written once, over arrays, and fills in a `Worksheet`. The other fields declare what
    it takes and gives; routes, forms, schema, charts and reports are built from them.

    >>> from catalog.geometry.cylindrical import Mesh
    >>> def rate(sheet):
    ...     mesh = sheet.case.mesh
    ...     force_n = 0.3 * sheet.material("sb_mpa") * mesh.normal_module_mm * mesh.face_width_mm
    ...     sheet.limit("strength", "0.3·Sb·m·b·v", force_n * sheet.case.pitch_speed_m_s)
    >>> beam = Method("beam", "Beam", "An example", "Bending only.", rate, modes=(STRENGTH,))
    >>> mesh, steel = Mesh.of(2, (20, 40), face_width_mm=20), MaterialFigures("steel", sb_mpa=100)
    >>> case = Case("spur", mesh, np.array([600.0]), Service(8), [steel], np.zeros((2, 1), int))
    >>> round(beam.rating(beam.run(case, tables=None)).capacity_w)
    1508
    """

    # Its name in routes and requests.
    slug: str
    title: str
    source: str
    # What it allows for and what it leaves out, which is why methods differ.
    nature: str
    rate: Callable[[Worksheet], None]
    # What the power is multiplied by, to give the capacity that is required.
    factor: Callable[[Service, Tables], Factor] = application_factor
    # A subclass adds result fields, which `rate` supplies through `Worksheet.details`.
    result: type[Rating] = Rating
    # A pair's allowed torque falls as it speeds up, or else rises by at most this factor.
    # The search for trains relies on it to rule pairs out.
    torque_rebound: float = 1.0
    # Where it is less for spur gears.
    spur_torque_rebound: float | None = None
    # The kinds of pair that it covers.
    kinds: tuple[str, ...] = ("spur", "helical")
    modes: tuple[Mode, ...] = (STRENGTH, WEAR)
    # What it needs to know of each gear's material.
    figures: tuple[Figure, ...] = ()
    settings: tuple[Setting, ...] = ()
    # Shown above its settings on a page.
    settings_note: str = ""
    # None for a method that stands alone.
    member_of: Family | None = None
    # Whether the stock search may select by it. It must then hold to its `torque_rebound`.
    can_search: bool = False
    # The cost of rating one pair, counted in the combinations that a search could look at instead.
    effort: int = 40
    # What to change in the usual example request for its first kind, so that it is covered.
    example: Mapping[str, Any] = field(default_factory=dict, hash=False)
    # In place of the two rebounds above, where it depends on the materials and the given settings.
    rebound_for: Callable[[Sequence[MaterialFigures], Mapping[str, SettingValue]], float] | None = (
        None
    )

    @cached_property
    def family(self) -> Family:
        return self.member_of or Family(self.slug, self.title)

    @property
    def can_be_basis(self) -> bool:
        """Only a method that rates both strength and wear can judge a pair alone."""
        return STRENGTH in self.modes and WEAR in self.modes

    @property
    def spur_rebound(self) -> float:
        return self.spur_torque_rebound or self.torque_rebound

    def run(self, case: Case, tables: Tables) -> Worksheet:
        """Rate every pair of a case. The sheet's `capacity_w` is NaN for those that it refuses."""
        sheet = Worksheet(
            case,
            tables,
            self.source,
            slug=self.slug,
            title=self.title,
            modes=self.modes,
            settings=self.settings,
            figures=self.figures,
        )
        # Pairs that are refused go through the formulas with the rest, and may come out as NaN.
        with np.errstate(all="ignore"):
            try:
                self.rate(sheet)
            except Refusal as refusal:
                sheet.refuse(True, refusal.message, refusal.field, refusal.code)
        return sheet

    def rating(self, sheet: Worksheet, pair: int = 0) -> Rating:
        """One pair's result, with its working. Raises the `Refusal` of a refused pair."""
        if refusal := sheet.refusal(pair):
            raise refusal
        case, capacity = sheet.case, float(sheet.capacity_w[pair])
        driver_rpm, driven_rpm = case.rpm[:, pair].tolist()

        def driven_torque(power_w: float) -> float:
            return torque_nm(power_w * float(sheet.efficiency[pair]), driven_rpm)

        limits = [
            Limit(gear, mode, power, driven_torque(power) if case.kind == "worm" else None)
            for gear, powers in zip(GearRole, sheet.limits_w[:, :, pair].T.tolist(), strict=True)
            for mode, power in zip(sheet.modes, powers, strict=True)
            if power < np.inf
        ]
        weakest = min(limits, key=lambda limit: limit.capacity_w)
        steps = [
            *sheet.steps(pair),
            Step("Capacity", "the least limit", capacity, "W", self.source),
        ]
        life, required = float(sheet.life_hours[pair]), None
        if case.power_w is not None:
            factor = self.factor(case.service, sheet.tables)
            required = case.power_w * factor.value
            steps += [*factor.steps, Step("Required", "power × factor", required, "W", self.source)]
        return self.result(
            method=self.slug,
            title=self.title,
            capacity_w=capacity,
            driver_torque_nm=torque_nm(capacity, driver_rpm),
            driven_torque_nm=None if case.kind == "rack" else driven_torque(capacity),
            limited_by=LimitedBy(weakest.gear, weakest.mode),
            limits=limits,
            required_w=required,
            passes=None if required is None else capacity >= required * EQUAL,
            steps=steps,
            warnings=[*sheet.dangers_of(pair), *sheet.warnings(pair)],
            life_hours=None if math.isnan(life) else life,
            **sheet.details(pair),
        )

    def check(self, sheet: Worksheet, pair: int, required_w: float, share: float = 1) -> Check:
        """`share` is the part of the input power that reaches this pair, in a train."""
        if refusal := sheet.refusal(pair):
            return Check(self.slug, self.title, None, required_w, None, reason=refusal.message)
        driver, driven = sheet.limits_w[:, :, pair].T.tolist()
        least = min(driver + driven)
        gear, powers = (GearRole.DRIVER, driver) if least in driver else (GearRole.DRIVEN, driven)
        short = [
            mode
            for mode, power in zip(sheet.modes, map(min, driver, driven), strict=True)
            if power / share < required_w * EQUAL
        ]
        return Check(
            self.slug,
            self.title,
            least / share,
            required_w,
            not short,
            LimitedBy(gear, sheet.modes[powers.index(least)]),
            sorted(short),
        )
