"""Every gear in the PAES grids of one kind, given its mate for a duty, rated and checked."""

import math
from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Flags, Floats, Indices
from catalog.geometry.cylindrical import Mesh
from catalog.geometry.faults import INTERFERENCE
from catalog.geometry.pair import Gear, Pair
from catalog.inputs.measures import TEETH
from catalog.working import Notice, figure
from ratings.methods.case import Case
from ratings.methods.check_request import request_for
from ratings.methods.loaded_pair import LoadedPair
from ratings.methods.method import EQUAL
from ratings.methods.reference import Tables
from ratings.methods.registry import METHODS
from ratings.methods.results import Check
from ratings.methods.verdict import Judgement
from selection.search.duty import Duty, failure_of
from selection.search.paes_results import PaesPair, StockMatch

FAR_FROM_CENTERS = 0.10
# Rounding the teeth can move the speed this far before it is worth a warning.
NOTABLE_SPEED_ERROR = 0.02


@dataclass(frozen=True)
class PaesRequest:
    duty: Duty
    # Zero for spur gears.
    helix_angle_deg: float = 0
    material: str = "1045"

    @property
    def kind(self) -> str:
        return "helical" if self.helix_angle_deg else "spur"

    @property
    def checked_by(self) -> tuple[str, str, str]:
        return "lewis", "bs436" if self.helix_angle_deg else "cross-morse", "iso6336"


def mate_teeth(teeth: Floats, ratio: float, *, hunting: bool) -> Floats:
    """Rounded half up; or for a hunting tooth, the nearest count with no common divisor.

    >>> mate_teeth(np.array([15.0, 20.0]), 1.5, hunting=False)
    array([23., 30.])
    >>> mate_teeth(np.array([15.0, 20.0]), 1.5, hunting=True)
    array([23., 31.])
    """
    # The nudge takes an exact half upward, whatever floating point made of it.
    exact = teeth * ratio + 1e-7
    nearest = np.floor(exact + 0.5)
    if not hunting:
        return nearest
    around = nearest + np.arange(-4, 5)[:, None]
    coprime = np.gcd(around.astype(np.int64), teeth.astype(np.int64)) == 1
    best = np.where(coprime, np.abs(around - exact), np.inf).argmin(axis=0)
    return np.asarray(around[best, np.arange(len(teeth))])


class Sweep:
    """The tabulated gear is the faster one, so in a speed-increasing drive it is the driven."""

    def __init__(self, request: PaesRequest, tables: Tables) -> None:
        self.request, duty, grids = request, request.duty, tables.grids
        own = np.flatnonzero(grids.helix_angle_deg == request.helix_angle_deg)
        grid, smaller = np.repeat(own, len(grids.teeth)), np.tile(grids.teeth, len(own))
        ratio = max(duty.speed_ratio, 1 / duty.speed_ratio)
        larger = mate_teeth(smaller, ratio, hunting=duty.hunting_tooth)
        self.module_mm = grids.module_mm[grid]
        self.center_distance_mm = self.module_mm * (smaller + larger) / 2
        mesh = Mesh.of(
            self.module_mm * math.cos(math.radians(request.helix_angle_deg)),
            (smaller, larger) if duty.speed_ratio >= 1 else (larger, smaller),
            helix_angle_deg=request.helix_angle_deg,
            face_width_mm=grids.face_width_mm[grid],
        )
        self.case = Case(
            kind=request.kind,
            mesh=mesh,
            driver_rpm=np.full(len(grid), float(duty.driver_rpm)),
            service=duty.service,
            materials=[tables.materials[request.material]],
            material_index=np.zeros((2, len(grid)), np.intp),
        )
        self.judgement = Judgement(self.case, tables, duty.power_w, duty.basis)
        self.sheets = self.judgement.sheets
        self.required_w = {slug: duty.required_w(each, tables) for slug, each in METHODS.items()}
        self.rating_w = np.where(larger <= TEETH.high, self.sheets["paes"].capacity_w, np.nan)

    def passes(self, *slugs: str) -> Flags:
        """Free of interference, and enough by the grids and by each of these checks."""
        enough = ~self.case.mesh.interferes & ~np.isnan(self.rating_w)
        for slug in ("paes", *slugs):
            enough &= self.sheets[slug].capacity_w >= self.required_w[slug] * EQUAL
        return np.asarray(enough)

    def best_first(self, among: Flags) -> Indices:
        """Nearest the wanted center distance, then higher rated; with none wanted, lowest rated."""
        found, wanted = np.flatnonzero(among), self.request.duty.center_distance_mm
        rating, centers = self.rating_w[found], self.center_distance_mm[found]
        if wanted is None:
            return found[np.lexsort((centers, rating))]
        return found[np.lexsort((-rating, np.abs(centers - wanted).round(6)))]

    def nearest_first(self, among: Flags, to: int) -> Indices:
        """With no center distance wanted, the nearest to that of another pair."""
        if self.request.duty.center_distance_mm is not None:
            return self.best_first(among)
        found = np.flatnonzero(among)
        gap = np.abs(self.center_distance_mm[found] - self.center_distance_mm[to]).round(6)
        return found[np.lexsort((-self.rating_w[found], gap))]

    def pair(self, index: int, stock: StockMatch | None) -> PaesPair:
        request, duty, mesh = self.request, self.request.duty, self.case.mesh
        driver, driven = (int(each) for each in mesh.teeth[:, index])
        opinions = {
            slug: method.check(self.sheets[slug], index, self.required_w[slug])
            for slug, method in METHODS.items()
            if request.kind in method.kinds
        }
        checks = [opinions[slug] for slug in request.checked_by]
        gears = Pair(
            request.kind,
            Gear(driver),
            Gear(driven),
            module_mm=float(self.module_mm[index]),
            module_system="transverse",
            face_width_mm=float(mesh.face_width_mm[index]),
            helix_angle_deg=request.helix_angle_deg,
        )
        [steel] = self.case.materials
        loaded = LoadedPair(
            gears, (steel, steel), duty.driver_rpm, duty.service, duty.power_w, basis=duty.basis
        )
        return PaesPair(
            kind=request.kind,
            helix_angle_deg=request.helix_angle_deg,
            module_mm=float(self.module_mm[index]),
            module_system=gears.module_system,
            normal_module_mm=float(mesh.normal_module_mm[index]),
            face_width_mm=float(mesh.face_width_mm[index]),
            driver_teeth=driver,
            driven_teeth=driven,
            rating_w=float(self.rating_w[index]),
            center_distance_mm=float(self.center_distance_mm[index]),
            driven_rpm=duty.driver_rpm * driver / driven,
            interferes=bool(mesh.interferes[index]),
            hunting_tooth=math.gcd(driver, driven) == 1,
            checks=checks,
            warnings=self._warnings(index, checks),
            stock=stock,
            check_request=request_for(loaded, always=["helix_angle_deg"]),
            verdict=self.judgement.verdict(index),
            _pair=loaded,
            _opinions=list(opinions.values()),
        )

    def _warnings(self, index: int, checks: list[Check]) -> list[Notice]:
        duty, by_method = self.request.duty, {each.method: each for each in checks}
        lewis = by_method.pop("lewis")
        warnings = [INTERFERENCE] if self.case.mesh.interferes[index] else []
        if lewis.passes is False:
            message = (
                f"The Lewis check on the real gear gives about {figure(lewis.capacity_w or 0)} W "
                f"against the table's {figure(self.rating_w[index])} W and a design power of "
                f"{figure(lewis.required_w)} W. The teeth may break."
            )
            warnings.append(Notice("lewis_check_failed", message))
        warnings += [failure_of(check) for check in by_method.values() if check.passes is False]
        warnings += self.sheets["paes"].warnings(index, ["table_misprint"])
        centers, wanted = self.center_distance_mm[index], duty.center_distance_mm
        if wanted and abs(centers / wanted - 1) > FAR_FROM_CENTERS + 1e-9:
            message = (
                f"The center distance, {figure(centers, 5)} mm, is more than "
                f"{FAR_FROM_CENTERS:.0%} from the {figure(wanted, 5)} mm wanted."
            )
            warnings.append(Notice("center_distance_far", message))
        speed = self.case.rpm[1, index]
        if abs(speed / duty.driven_rpm - 1) > NOTABLE_SPEED_ERROR:
            message = f"These teeth give {figure(speed)} rpm, not {figure(duty.driven_rpm)}."
            warnings.append(Notice("speed_differs", message))
        return warnings
