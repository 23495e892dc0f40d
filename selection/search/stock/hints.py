"""With no drive found, which limit to relax, and to what. Each hint is a search that succeeded."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalog.geometry.arrays import Indices
from catalog.working import Refusal, figure
from selection.search.duty import Hint
from selection.search.stock.problem import MOST_EFFORT, Effort, Problem
from selection.search.stock.trains import best_trains

SPEED_TOLERANCES_PCT = (1, 2, 3, 5, 10, 25)
WIDEST_CENTER_TOLERANCE_PCT = 100
MOST_STAGES = 3


def hints_for(problem: Problem, stage_counts: Sequence[int]) -> list[Hint]:
    if not problem.usable.any():
        return [
            Hint("suppliers", None, "None of these suppliers' parts can be rated by this method.")
        ]
    hints = list(_Hints(problem, stage_counts).all())
    message = (
        "No single change gives a drive. Relax several limits together, or have gears made: "
        "the PAES selection covers larger sizes."
    )
    return hints or [Hint("", None, message)]


def _rounded_down(value: float) -> float:
    """To three figures, downward so that a hint stays true."""
    scale = 10.0 ** (math.floor(math.log10(value)) - 2)
    return float(f"{math.floor(value / scale) * scale:.3g}")


class _Hints:
    def __init__(self, problem: Problem, stage_counts: Sequence[int]) -> None:
        self.problem, self.stage_counts = problem, stage_counts

    def _found(
        self, counts: Sequence[int] = (), /, **changes: Any
    ) -> tuple[Problem, Indices] | None:
        """The best train with these changes to the request or its duty, if one is found cheaply."""
        problem = self.problem
        of_duty = {name: changes.pop(name) for name in list(changes) if hasattr(problem.duty, name)}
        options: dict[str, Any] = {
            "limit": 1,
            "rank_by": "size",
            "duty": replace(problem.duty, **of_duty),
        } | changes
        budget = max(min(problem.effort.left, MOST_EFFORT // 4), 0)
        relaxed = replace(
            problem, request=replace(problem.request, **options), effort=Effort(budget)
        )
        try:
            trains = (best_trains(relaxed, stages) for stages in counts or self.stage_counts)
            return next(((relaxed, gears) for gears in trains if gears.size), None)
        except Refusal:
            return None
        finally:
            problem.effort.left -= budget - relaxed.effort.left

    def all(self) -> Iterator[Hint]:
        request = self.problem.request
        for stages in range(1, MOST_STAGES + 1):
            if stages not in self.stage_counts and self._found([stages]):
                yield Hint(
                    "stages", stages, f"It can be done in {stages} stage{'s' * (stages > 1)}."
                )
                break
        yield from self._center_distance()
        yield from self._shafts()
        if not request.hardened and self._found(hardened=True):
            yield Hint("hardened", True, "With the teeth hardened after purchase there is a drive.")
        if request.duty.hunting_tooth and self._found(hunting_tooth=False):
            yield Hint("hunting_tooth", False, "Without a hunting tooth there is a drive.")
        if request.suppliers and self._found(suppliers=()):
            yield Hint("suppliers", None, "With every supplier's parts there is a drive.")
        yield from self._speed()
        yield from self._power()

    def _center_distance(self) -> Iterator[Hint]:
        wanted = self.problem.duty.center_distance_mm
        if wanted is None:
            return
        anywhere = {"rank_by": "center_distance", "center_distance_tolerance_pct": math.inf}
        if found := self._found(**anywhere):
            centers = float(self.problem.stock.pitch_radius_mm[found[1]].sum())
            tolerance = math.ceil(abs(centers / wanted - 1) * 100)
            message = f"The nearest drive has {figure(centers, 5)} mm between its end shafts"
            if tolerance <= WIDEST_CENTER_TOLERANCE_PCT:
                message += f": widen the center distance tolerance to {tolerance}%."
                yield Hint("center_distance_tolerance_pct", tolerance, message)
            else:
                yield Hint("center_distance_mm", round(centers, 3), f"{message}: allow that much.")

    def _shafts(self) -> Iterator[Hint]:
        for field, end, name in (
            ("driver_shaft_mm", 0, "driver"),
            ("driven_shaft_mm", -1, "driven"),
        ):
            given = getattr(self.problem.request, field)
            if given and (found := self._found(**{field: None})):
                relaxed, gears = found
                size = float(relaxed.shaft_mm(gears)[end, 0])
                if self._found(**{field: size}):
                    message = f"With a {figure(size)} mm {name} shaft there is a drive."
                    yield Hint(field, size, message)

    def _speed(self) -> Iterator[Hint]:
        wider = [
            each for each in SPEED_TOLERANCES_PCT if each > self.problem.request.speed_tolerance_pct
        ]
        if not wider or not self._found(speed_tolerance_pct=wider[-1]):
            return
        for tolerance in wider:
            if found := self._found(speed_tolerance_pct=tolerance):
                rpm = found[0].shaft_rpm(found[1])[-1, 0]
                message = (
                    f"Widen the speed tolerance to {tolerance}%: a drive gives {figure(rpm)} rpm."
                )
                yield Hint("speed_tolerance_pct", tolerance, message)
                return

    def _power(self) -> Iterator[Hint]:
        problem, most = self.problem, 0.0
        for stages in self.stage_counts:
            # Whatever an earlier count carries is the least that is worth looking for.
            found = self._found(
                [stages], power_w=most or problem.duty.power_w / 1000, rank_by="margin"
            )
            if found:
                relaxed, gears = found
                capacity = problem.case(gears.reshape(-1, 2).T, relaxed.shaft_rpm(gears)[:-1, 0])
                by_stage = problem.method.run(capacity, problem.tables).capacity_w
                at_input = min(each / problem.share(stage) for stage, each in enumerate(by_stage))
                most = max(most, at_input * problem.duty.power_w / problem.design_power_w)
        if 0 < most < problem.duty.power_w and self._found(power_w=(power := _rounded_down(most))):
            yield Hint(
                "power_w", power, f"Within these limits, stock gears carry up to {figure(power)} W."
            )
