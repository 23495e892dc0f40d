"""The steps, warnings and refusals of a calculation that runs over arrays.

A value is one number, or an array over pairs, or over gears and pairs. Text is made only for a pair
that is shown, so it may be a function of that value's index. In any text, "{gear}" stands for the
gear concerned.
"""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from catalog.geometry.arrays import GEARS, Flags, Floats
from catalog.working import Notice, Refusal, Step
from ratings.methods.reference import Tables
from ratings.methods.tables import Axis, Place, between

At = tuple[int, ...]
Text = str | Callable[[At], str]
Value = TypeVar("Value", Floats, float)


def _places(values: Any, pair: int) -> list[At]:
    dimensions = np.asarray(values).ndim
    if dimensions == 2:
        return [(0, pair), (1, pair)]
    return [(pair,)] if dimensions else [()]


def _written(text: Text, at: At) -> str:
    words = text if isinstance(text, str) else text(at)
    return words.replace("{gear}", GEARS[at[0]]) if len(at) == 2 else words


def notices(flagged: Iterable[tuple[Flags, str, Text]], pair: int) -> list[Notice]:
    """Those of the (flags, code, text) entries that concern one pair, each said once."""
    found = (
        Notice(code, _written(message, at))
        for where, code, message in flagged
        for at in _places(where, pair)
        if where[at]
    )
    return list(dict.fromkeys(found))


class Ledger:
    """The working of one run. Nothing is put into words until a pair is asked for.

    >>> ledger = Ledger(None, "An example")
    >>> speed = ledger.step("Pitch-line speed", "π·d·n / 60,000", np.array([2.0, 30.0]), "m/s")
    >>> ledger.refuse(speed > 25, lambda at: f"{speed[at]:g} m/s is over the limit of 25.")
    >>> [step.value for step in ledger.steps(0)], ledger.refusal(0)
    ([2.0], None)
    >>> ledger.refusal(1).message
    '30 m/s is over the limit of 25.'
    """

    def __init__(self, tables: Tables, source: str) -> None:
        self.tables, self.source = tables, source
        self._steps: list[tuple[str, str, Any, str, Text]] = []
        self._warnings: list[tuple[Flags, str, Text]] = []
        self._refusals: list[tuple[Flags, Text, str, str]] = []

    def step(
        self, label: str, formula: str, value: Value, unit: str = "", source: Text = ""
    ) -> Value:
        """Note a value for the working, and hand it back. Where it is NaN it is not shown."""
        self._steps.append((label, formula, value, unit, source or self.source))
        return value

    def warn(self, where: ArrayLike, code: str, message: Text) -> None:
        """Attach a warning to the pairs, or the gears, where `where` holds."""
        flags = np.asarray(where)
        if np.count_nonzero(flags):
            self._warnings.append((flags, code, message))

    def refuse(
        self, where: ArrayLike, reason: Text, field: str = "", code: str = "out_of_range"
    ) -> None:
        """Give no answer where `where` holds. `field` is the input to blame, by its API name."""
        flags = np.asarray(where)
        if np.count_nonzero(flags):
            self._refusals.append((flags, reason, field, code))

    def look_up(
        self,
        slug: str,
        row: Floats | float,
        column: Floats | float | str,
        label: str = "",
        *,
        where: Flags | bool = True,
    ) -> Floats:
        """Read a factor table, refusing what it does not cover and flagging its misprints."""
        table = self.tables.factors[slug]
        name = f"{table.title} ({table.source})"
        rows = self._place(table.rows, np.asarray(row), name, where)
        if isinstance(column, str):
            columns = table.column_named(column)
        else:
            columns = self._place(table.columns, np.asarray(column), name, where)
        values = between(table.values, rows, columns)

        def on_a_dash(at: At) -> str:
            asked = [table.rows.show(np.broadcast_to(row, values.shape)[at])]
            if not isinstance(column, str):
                asked.append(table.columns.show(np.broadcast_to(column, values.shape)[at]))
            return f"{name} has no figure for {' with '.join(asked)}."

        self.refuse(np.isnan(values) & where, on_a_dash)
        for misprint in table.misprints:
            touched = np.logical_and(table.touches(misprint, rows, columns), where)
            self.warn(touched, "table_misprint", misprint.note)
        shown = values if where is True else np.where(where, values, np.nan)
        self.step(label or table.title, "from the table", shown, source=table.source)
        return values

    def _place(self, axis: Axis, values: Floats, name: str, where: Flags | bool) -> Place:
        outside = axis.excludes(values) & where

        def reason(at: At) -> str:
            value = float(np.broadcast_to(values, outside.shape)[at])
            return f"{name} {axis.limit_passed_by(value)}; this pair needs {axis.show(value)}."

        self.refuse(outside, reason)
        return axis.place(values)

    def refusal(self, pair: int) -> Refusal | None:
        for where, reason, field, code in self._refusals:
            for at in _places(where, pair):
                if where[at]:
                    return Refusal(_written(reason, at), _written(field, at), code)
        return None

    def warnings(self, pair: int, codes: Collection[str] | None = None) -> list[Notice]:
        """All of one pair's, or only those with these codes."""
        wanted = (each for each in self._warnings if codes is None or each[1] in codes)
        return notices(wanted, pair)

    def steps(self, pair: int) -> Iterator[Step]:
        for label, formula, values, unit, source in self._steps:
            for at in _places(values, pair):
                if math.isfinite(value := float(np.asarray(values)[at])):
                    name = f"{label}, {GEARS[at[0]]}" if len(at) == 2 else label
                    yield Step(name, formula, value, unit, _written(source, at))
