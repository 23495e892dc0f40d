"""The best that the stages still to come could possibly add, for each speed that they may start at.

Every figure here errs on the hopeful side, so a train that is ruled out by one cannot be the best.
"""

from dataclasses import dataclass

import numpy as np

from catalog.geometry.arrays import Floats, Indices
from selection.search.stock.problem import Problem, too_large
from selection.search.stock.ranking import Ranking

MOST_PAIRS = 1_200_000
BLOCK = 100_000
# Speeds are sorted into bins this far apart in their logarithm, or wider if that makes too many.
BIN_WIDTH, MOST_BINS = 0.015, 600
# Keeps a speed or a power that is on an edge inside it, whatever the rounding.
SLACK = 1 + 1e-7


@dataclass(frozen=True, eq=False)
class Options:
    """Pairs that may serve in a stage, in order of ratio."""

    pairs: Indices
    ratio: Floats
    # The most power that each can carry for each rpm of its driver, at any speed that is enough.
    watts_per_rpm: Floats

    def only(self, keep: np.ndarray) -> "Options":
        return Options(self.pairs[:, keep], self.ratio[keep], self.watts_per_rpm[keep])


def every_option(problem: Problem) -> Options:
    """All the pairs that mesh. Nothing is known of their strength yet."""
    blocks, count = [], 0
    for block in problem.stock.pairs(problem.usable, problem.usable, (0, np.inf), BLOCK):
        blocks.append(block)
        if (count := count + block.shape[1]) > MOST_PAIRS:
            raise too_large()
    pairs = np.hstack(blocks)
    ratio = problem.stock.teeth[pairs[1]] / problem.stock.teeth[pairs[0]]
    return Options(pairs, ratio, np.full(count, np.inf)).only(np.argsort(ratio, kind="stable"))


def strong_enough(problem: Problem, options: Options, stages: int, power_w: float) -> Options:
    """Drop the pairs that cannot carry `power_w` at any speed that a stage could have.

    A pair's torque only falls as it speeds up. So its rating at one speed gives a higher one below
    which it must fail, and its rating there gives a closer one.
    """
    if not options.ratio.size:
        return options
    duty, (low, high), most = problem.duty, problem.output_rpm, options.ratio[-1]
    # A stage is at most this many others away from the input, and from the output.
    reach = most ** np.arange(stages)
    slowest = np.min(
        [
            np.maximum(duty.driver_rpm / reach[k], low * options.ratio / reach[-1 - k])
            for k in range(stages)
        ],
        axis=0,
    )
    fastest = np.max(
        [
            np.minimum(duty.driver_rpm * reach[k], high * options.ratio * reach[-1 - k])
            for k in range(stages)
        ],
        axis=0,
    )
    per_rpm = options.watts_per_rpm.copy()
    for _ in range(2):
        rpm = np.maximum(power_w / per_rpm, slowest / SLACK)
        alive = np.flatnonzero(rpm <= fastest * SLACK)
        bound = np.full(len(rpm), np.nan)
        for some in np.array_split(alive, len(alive) // BLOCK + 1):
            capacity = problem.capacity_w(options.pairs[:, some], rpm[some])
            bound[some] = capacity / rpm[some] * problem.method.torque_rebound * SLACK
        per_rpm = np.minimum(per_rpm, bound)
    return Options(options.pairs, options.ratio, per_rpm).only(per_rpm * fastest * SLACK >= power_w)


class Bounds:
    """`rest[stage][name][bin]` is for that stage and the later ones; infinite if there are none.

    The margin is held negated, so that for it too less is better.
    """

    def __init__(self, ranking: Ranking, by_stage: list[Options], least_margin: float) -> None:
        problem, stages = ranking.problem, len(by_stage)
        low, high = np.log(problem.output_rpm)
        widest = max(np.abs(np.log(each.ratio[[0, -1]])).max() for each in by_stage)
        # No other speed can reach the output in the stages that follow the first.
        reach = (stages - 1) * widest
        self.width = max(BIN_WIDTH, (high - low + 2 * reach) / MOST_BINS)
        self.origin = low - reach - 3 * self.width
        self.count = int((high + reach - self.origin) / self.width) + 4
        self.top_rpm = np.exp(self.origin + self.width * np.arange(1, self.count + 1)) * SLACK

        first, last = self.bin_of(np.array([low - 1e-9, high + 1e-9]))
        at_output = (np.arange(self.count) >= first) & (np.arange(self.count) <= last)
        names = {*ranking.costs, *ranking.keys}
        done = {
            name: np.where(at_output, -np.inf if name == "margin" else 0, np.inf) for name in names
        }
        self.rest = {stages: done}
        for stage in range(stages - 1, 0, -1):
            options, power = by_stage[stage], problem.design_power_w * problem.share(stage)
            problem.effort.spend(len(names) * (len(options.ratio) + self.count**2))
            slowest = self.bin_of(np.log(power * least_margin / options.watts_per_rpm))
            drop = np.floor(np.log(options.ratio) / self.width).astype(np.intp)
            self.rest[stage] = {}
            for name in names:
                if name == "margin":
                    own = self._least(-options.watts_per_rpm / power, slowest, drop)
                    total = np.maximum(own * self.top_rpm[:, None], self._after(stage, name, drop))
                else:
                    own = self._least(
                        ranking.cost(name, options.pairs, stage, stages), slowest, drop
                    )
                    total = own + self._after(stage, name, drop)
                self.rest[stage][name] = total.min(axis=1)
                self.rest[stage][name][[0, -1]] = np.inf

    def bin_of(self, log_rpm: Floats) -> Indices:
        """The two end bins stand for every speed beyond them."""
        position = np.clip((log_rpm - self.origin) / self.width, 0, self.count - 1)
        return np.asarray(position, np.intp)

    def _least(self, costs: Floats, slowest: Indices, drop: Indices) -> Floats:
        """The cheapest pair that may be strong enough, by speed and by the bins that it drops."""
        table = np.full((self.count, drop[-1] - drop[0] + 1), np.inf)
        np.minimum.at(table.ravel(), slowest * table.shape[1] + drop - drop[0], costs)
        return np.minimum.accumulate(table, axis=0)

    def _after(self, stage: int, name: str, drop: Indices) -> Floats:
        """The next stage's bound in the same layout. A speed may land in any of three bins."""
        rest = self.rest[stage + 1][name]
        nearby = np.minimum(np.minimum(np.roll(rest, 1), np.roll(rest, -1)), rest)
        nearby[[0, -1]] = np.inf
        landing = np.arange(self.count)[:, None] - np.arange(drop[0], drop[-1] + 1)
        return np.asarray(nearby[np.clip(landing, 0, self.count - 1)])
