"""Shaft diameters by HPC's torsion table, their keys, and lubrication by pitch-line speed."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from catalog.geometry.arrays import Floats
from catalog.working import Notice, Refusal, Step, figure
from ratings.methods.method import EQUAL
from ratings.methods.reference import Tables

TORSION_ONLY = Notice(
    "torsion_only",
    "Shaft sizes allow for torsion only. Check bending, keyways and fatigue before building.",
)


@dataclass(frozen=True)
class Key:
    width_mm: float
    height_mm: float
    shaft_depth_mm: float
    hub_depth_mm: float
    source: str


@dataclass(frozen=True)
class ShaftSize:
    """The figures are None where the table's largest shaft is too weak."""

    material: str
    diameter_mm: float | None
    capacity_nm: float | None
    key: Key | None


@dataclass(frozen=True)
class ShaftSizes:
    torque_nm: float
    sizes: list[ShaftSize]
    steps: list[Step]
    warnings: list[Notice]


@dataclass(frozen=True)
class Lubrication:
    pitch_speed_m_s: float
    lubricant: str
    source: str


def key_for(shaft_mm: float, tables: Tables) -> Key | None:
    return next((key for over, up_to, key in _keys(tables) if over <= shaft_mm <= up_to), None)


@lru_cache(maxsize=4)
def _keys(tables: Tables) -> list[tuple[float, float, Key]]:
    """Each key, after the least and the greatest shaft that takes it."""
    table, keys = tables.factors["parallel-keys"], []
    for up_to, row in table.by_name.items():
        width, height, in_shaft, in_hub = (
            float(row[name]) for name in ("width", "height", "shaft depth", "hub depth")
        )
        key = Key(width, height, in_shaft, in_hub, table.source)
        keys.append((float(row["shaft over"]), float(up_to), key))
    return keys


def diameters_for(torque_nm: Floats, tables: Tables) -> Floats:
    """The next tabulated size, by material group (weakest first) and torque; NaN past the end."""
    table = tables.factors["hpc-shafts"]
    sizes = np.array([*table.column_keys, "nan"], float)
    return np.array([sizes[np.searchsorted(row, torque_nm * EQUAL)] for row in table.values])


def sizes_for(torque_nm: float, tables: Tables) -> list[ShaftSize]:
    capacities = tables.factors["hpc-shafts"].values
    return [
        sizes[row.searchsorted(torque_nm * EQUAL)]
        for sizes, row in zip(_tabulated_sizes(tables), capacities, strict=True)
    ]


@lru_cache(maxsize=4)
def _tabulated_sizes(tables: Tables) -> list[list[ShaftSize]]:
    """By material group and size. The last of each group stands for any larger size."""
    table = tables.factors["hpc-shafts"]
    keys = {size: key_for(float(size), tables) for size in table.column_keys}
    return [
        [
            *(ShaftSize(material, float(mm), float(row[mm]), key) for mm, key in keys.items()),
            ShaftSize(material, None, None, None),
        ]
        for material, row in table.by_name.items()
    ]


def size_shaft(torque_nm: float, tables: Tables) -> ShaftSizes:
    table, sizes = tables.factors["hpc-shafts"], sizes_for(torque_nm, tables)
    end = f"The shaft table ends at {table.column_keys[-1]} mm"
    if all(size.diameter_mm is None for size in sizes):
        most = figure(table.values.max())
        raise Refusal(f"{end} and {most} Nm.", "torque_nm", "out_of_range")
    steps = [
        Step(size.material, f"first size to carry {figure(torque_nm)} Nm", mm, "mm", table.source)
        for size in sizes
        if (mm := size.diameter_mm)
    ]
    too_weak = [
        Notice("out_of_range", f"{end}, which is too weak in {size.material}.")
        for size in sizes
        if size.diameter_mm is None
    ]
    return ShaftSizes(torque_nm, sizes, steps, [TORSION_ONLY, *too_weak])


def lubrication_for(pitch_speed_m_s: float, tables: Tables) -> Lubrication:
    table = tables.factors["lubrication"]
    *bands, above = table.by_name
    band = next((up_to for up_to in bands if pitch_speed_m_s <= float(up_to)), above)
    return Lubrication(pitch_speed_m_s, table.by_name[band]["lubricant"], table.source)
