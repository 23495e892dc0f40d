"""Factor tables, and how to read between their entries."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from catalog.geometry.arrays import Floats, Indices
from catalog.geometry.cylindrical import RACK_TEETH
from catalog.working import figure

RACK = "rack"
# A speed worked out from a ratio may miss a tabulated one by this fraction and still be on it.
ROUNDING = 1e-9


@dataclass(frozen=True)
class Scale:
    unit: str
    # Speeds and hours are read in logarithms. Below the first entry is the safe side for them.
    logarithmic: bool


SCALES = {
    "rpm": Scale("rpm", True),
    "hours": Scale("hours a day", True),
    "rubbing": Scale("ft/min", True),
    "teeth": Scale("teeth", False),
    "module": Scale("mm of module", False),
}


@dataclass(frozen=True, eq=False)
class Place:
    """Between two entries of an axis. On an entry, both indices are that entry's."""

    lower: Indices
    upper: Indices
    fraction: Floats

    @classmethod
    def at(cls, position: Floats) -> "Place":
        lower = (position + ROUNDING).astype(np.intp)
        fraction = position - lower
        between = fraction > ROUNDING
        return cls(lower, lower + between, fraction * between)


class Axis:
    def __init__(self, scale: Scale, keys: Sequence[float]) -> None:
        self.scale = scale
        self.has_rack = keys[-1] == RACK_TEETH
        self.keys = np.array(keys[:-1] if self.has_rack else keys, float)
        self._stops = np.log(self.keys) if scale.logarithmic else self.keys
        self._positions = np.arange(len(self.keys), dtype=float)
        self.lowest = 0.0 if scale.logarithmic else float(self.keys[0])
        self.highest = np.inf if self.has_rack else float(self.keys[-1])

    def place(self, values: Floats) -> Place:
        """Values past either end get the end's place; `excludes` says which those are."""
        stops = np.log(values) if self.scale.logarithmic else values
        position = np.interp(stops, self._stops, self._positions)
        if self.has_rack:
            towards_rack = np.maximum(1 - self.keys[-1] / values, 0)
            position = position + np.where(values >= RACK_TEETH, 1, towards_rack)
        return Place.at(position)

    def excludes(self, values: Floats) -> NDArray[np.bool_]:
        return (values < self.lowest * (1 - ROUNDING)) | (values > self.highest * (1 + ROUNDING))

    def show(self, value: float) -> str:
        return "a rack" if value >= RACK_TEETH else f"{figure(value)} {self.scale.unit}"

    def limit_passed_by(self, value: float) -> str:
        if value < self.lowest:
            return f"starts at {self.show(self.lowest)}"
        return f"ends at {self.show(self.highest)}"


def between(values: Floats, rows: Place, columns: Place) -> Floats:
    """Linear interpolation both ways. A dash, held as NaN, spoils only the places that touch it."""
    flat, width = values.ravel(), values.shape[1]
    above, below = rows.lower * width, rows.upper * width
    left = flat[above + columns.lower]
    left = left + rows.fraction * (flat[below + columns.lower] - left)
    right = flat[above + columns.upper]
    right = right + rows.fraction * (flat[below + columns.upper] - right)
    return np.asarray(left + columns.fraction * (right - left))


def _key(text: str) -> float:
    return RACK_TEETH if text == RACK else float(text)


@dataclass(frozen=True)
class Misprint:
    row: str
    column: str
    note: str


@dataclass(frozen=True, eq=False)
class FactorTable:
    """A table as printed: a heading row, then rows that each begin with their key.

    An axis is one of `SCALES`, or "name" where entries are picked and never interpolated.
    """

    title: str
    source: str
    row_axis: str
    column_axis: str
    cells: Sequence[Sequence[str]]
    misprints: Sequence[Misprint] = ()

    @cached_property
    def by_name(self) -> dict[str, dict[str, str]]:
        heading, *rows = self.cells
        return {row[0]: dict(zip(heading[1:], row[1:], strict=True)) for row in rows}

    def _ordered(self, axis: str, keys: Iterable[str]) -> list[str]:
        return list(keys) if axis == "name" else sorted(keys, key=_key)

    @cached_property
    def row_keys(self) -> list[str]:
        return self._ordered(self.row_axis, self.by_name)

    @cached_property
    def column_keys(self) -> list[str]:
        return self._ordered(self.column_axis, self.cells[0][1:])

    @cached_property
    def rows(self) -> Axis:
        return Axis(SCALES[self.row_axis], [_key(key) for key in self.row_keys])

    @cached_property
    def columns(self) -> Axis:
        return Axis(SCALES[self.column_axis], [_key(key) for key in self.column_keys])

    @cached_property
    def values(self) -> Floats:
        return np.array(
            [
                [float(self.by_name[row][column] or "nan") for column in self.column_keys]
                for row in self.row_keys
            ]
        )

    def column_named(self, name: str) -> Place:
        column = np.array(self.column_keys.index(name))
        return Place(column, column, np.zeros(()))

    def read(self, row: Floats | float, column: Floats | float | str) -> Floats:
        """A reading with no check of its range. `Ledger.look_up` is the one that refuses."""
        rows = self.rows.place(np.asarray(row))
        if isinstance(column, str):
            return between(self.values, rows, self.column_named(column))
        return between(self.values, rows, self.columns.place(np.asarray(column)))

    def touches(self, misprint: Misprint, rows: Place, columns: Place) -> ArrayLike:
        row, column = self.row_keys.index(misprint.row), self.column_keys.index(misprint.column)
        in_row = (rows.lower == row) | (rows.upper == row)
        return np.asarray(in_row & ((columns.lower == column) | (columns.upper == column)))
