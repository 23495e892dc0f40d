"""The spur and helical parts that a search can use, as arrays, and the pairs that they make."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from catalog import bores
from catalog.geometry.arrays import Flags, Floats, Indices
from catalog.geometry.cylindrical import STANDARD_DEDENDUM, Mesh
from catalog.inputs.measures import TEETH
from ratings.methods.case import Case
from ratings.methods.declarations import Settings
from ratings.methods.reference import MaterialFigures
from ratings.methods.service import Service

OTHER_HAND = {"left": "right", "right": "left", "": ""}
BORE_TOLERANCE_MM = bores.BORE_TOLERANCE_MM


@dataclass(frozen=True, slots=True)
class StockGear:
    """A part with all that a rating needs. Its teeth are standard: unshifted and full depth."""

    id: int
    supplier: str
    number: str
    module_mm: float
    teeth: int
    face_width_mm: float
    material: str
    pressure_angle_deg: float = 20
    helix_angle_deg: float = 0
    hand: str = ""
    min_bore_mm: float | None = None
    max_bore_mm: float | None = None
    weight_kg: float | None = None
    price: float | None = None
    currency: str = ""
    # The supplier lists none, so it is a neighbour's.
    min_bore_is_assumed: bool = False
    # What its maker allows on this gear, for a duty of the maker's choosing.
    maker_torque_nm: float | None = None

    def family(self, hand: str) -> tuple[str, float, float, str]:
        # To four figures, so that 24 DP is the same pitch as module 1.058.
        pitch = f"{self.module_mm:.4g}"
        return pitch, round(self.pressure_angle_deg, 1), round(self.helix_angle_deg, 1), hand

    @property
    def size(self) -> tuple[tuple[str, float, float, str], int, float, float, float]:
        """The same for twins, whose geometry is the same but for the face."""
        exactly = self.module_mm, self.pressure_angle_deg, self.helix_angle_deg
        return self.family(self.hand), self.teeth, *exactly


class Stock:
    """`left_out` counts the parts that lack something, by supplier and reason."""

    def __init__(
        self, gears: Iterable[StockGear], left_out: Counter[tuple[str, str]] | None = None
    ) -> None:
        self.gears = sorted(gears, key=lambda gear: (gear.size, gear.id))
        self.left_out = left_out or Counter()
        self.ids, self.teeth = self._column("id"), self._column("teeth")
        self.module_mm, self.face_width_mm = (
            self._column("module_mm"),
            self._column("face_width_mm"),
        )
        self.helix_angle_deg = self._column("helix_angle_deg")
        self.pressure_angle_deg = self._column("pressure_angle_deg")
        self.weight_kg, self.price = self._column("weight_kg"), self._column("price")
        self.maker_torque_nm = self._column("maker_torque_nm")
        self.suppliers, self.supplier = self._coded("supplier")
        self.materials, self.material = self._coded("material")
        self.currencies, self.currency = self._coded("currency")

        self.pitch_radius_mm = (
            self.module_mm * self.teeth / np.cos(np.radians(self.helix_angle_deg)) / 2
        )
        self.tip_radius_mm = self.pitch_radius_mm + self.module_mm
        least, most = self._column("min_bore_mm"), self._column("max_bore_mm")
        self.listed_most_bore_mm = most
        self.bore_is_known = ~np.isnan(least) | ~np.isnan(most)
        # With no smallest bore, listed or assumed, a gear may be solid. With no largest, only its
        # own bore is sure.
        self.least_bore_mm = np.nan_to_num(least)
        root_mm = 2 * (self.pitch_radius_mm - STANDARD_DEDENDUM * self.module_mm)
        self.most_bore_mm = np.where(self.bore_is_known, np.fmax(least, most), root_mm)

        # Each family takes a stretch of one sorted key, so a gear's mates are a slice of it.
        self._families: dict[tuple[str, float, float, str], float] = {}
        for gear in self.gears:
            self._families.setdefault(gear.family(gear.hand), len(self._families) * 2 * TEETH.high)
        self._keys = self.teeth + [self._families[gear.family(gear.hand)] for gear in self.gears]
        self._mates_from = np.array(
            [self._families.get(gear.family(OTHER_HAND[gear.hand]), -np.inf) for gear in self.gears]
        )

        # Numbered from zero. `twins.py` says what sizes and groups are.
        self.family = (self._keys // (2 * TEETH.high)).astype(np.intp)
        exactly = self.module_mm, self.pressure_angle_deg, self.helix_angle_deg
        self.size = numbered(self._keys, *exactly)
        self.faces_mm, self.face = np.unique(self.face_width_mm, return_inverse=True)
        self.group = numbered(self.size, self.material, self.face * (self.helix_angle_deg > 0))
        self.in_group_order = np.lexsort([self.face, self.group])

    def _column(self, name: str) -> Floats:
        return np.array([getattr(gear, name) for gear in self.gears], np.float64)

    def _coded(self, name: str) -> tuple[list[str], Indices]:
        codes: dict[str, int] = {}
        column = [codes.setdefault(getattr(gear, name), len(codes)) for gear in self.gears]
        return list(codes), np.array(column, np.intp)

    def fits(self, shaft_mm: float | None) -> Flags:
        if shaft_mm is None:
            return np.ones(len(self.gears), bool)
        wide_enough = self.most_bore_mm >= shaft_mm - BORE_TOLERANCE_MM
        return (
            self.bore_is_known & wide_enough & (self.least_bore_mm <= shaft_mm + BORE_TOLERANCE_MM)
        )

    def sized(self, like: StockGear) -> Indices:
        """The gears with the same pitch, angles, hand and teeth."""
        key = self._families.get(like.family(like.hand), -np.inf) + like.teeth
        return np.arange(self._keys.searchsorted(key - 0.5), self._keys.searchsorted(key + 0.5))

    def pairs(
        self,
        drivers: Flags,
        drivens: Flags,
        ratios: tuple[float, float],
        block: int,
        *,
        whole_sizes: bool = False,
    ) -> Iterator[Indices]:
        """Every (driver, driven) of one family with its ratio in range, about `block` at a time.

        With `whole_sizes`, twins drive in the same block.
        """
        first, second = np.flatnonzero(drivers), np.flatnonzero(drivens)
        low, high = (np.minimum(self.teeth[first] * ratio, TEETH.high + 1) for ratio in ratios)
        keys, origin = self._keys[second], self._mates_from[first]
        starts = np.searchsorted(keys, origin + np.ceil(low - 1e-7) - 0.5)
        counts = np.searchsorted(keys, origin + np.floor(high + 1e-7) + 0.5) - starts
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // block)) + 1
        if whole_sizes:
            cuts = np.unique(np.searchsorted(self.size[first], self.size[first][cuts]))
        for some in np.split(np.arange(len(first)), cuts):
            which, mate = slices(starts[some], counts[some])
            yield np.array([first[some][which], second[mate]])

    def case(
        self,
        pairs: Indices,
        rpm: Floats,
        service: Service,
        materials: Sequence[MaterialFigures],
        settings: Settings | None = None,
    ) -> Case:
        """On the narrower face. `materials` stand for `self.materials`, in order."""
        driver = pairs[0]
        mesh = Mesh.of(
            self.module_mm[driver],
            self.teeth[pairs],
            helix_angle_deg=self.helix_angle_deg[driver],
            pressure_angle_deg=self.pressure_angle_deg[driver],
            face_width_mm=self.face_width_mm[pairs].min(axis=0),
        )
        return Case(
            "spur", mesh, rpm, service, materials, self.material[pairs], settings=settings or {}
        )


def numbered(*columns: Floats | Indices) -> Indices:
    """The same number for entries that agree in every column, rising in their order."""
    order = np.lexsort(columns[::-1])
    numbers = np.zeros(len(order), np.intp)
    numbers[order[1:]] = np.diff(np.array(columns)[:, order]).any(axis=0).cumsum()
    return numbers


def slices(starts: Indices, counts: Indices) -> tuple[Indices, Indices]:
    """Every position in several slices, with the number of the slice that it is in.

    >>> slices(np.array([5, 9, 2]), np.array([2, 0, 1]))
    (array([0, 0, 2]), array([5, 6, 2]))
    """
    which = np.repeat(np.arange(len(starts)), counts)
    return which, np.arange(len(which)) + (starts - np.cumsum(counts) + counts)[which]
