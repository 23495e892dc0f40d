"""What the methods say of a design's stages, and their working, as a snapshot keeps it."""

from collections.abc import Sequence

from catalog.templatetags.figures import unit
from catalog.working import Step
from ratings.methods.comparison import Comparison
from ratings.methods.registry import METHODS
from ratings.methods.results import FAILURES, NotRated, Rating, WormRating, listed
from ratings.sheets import pair_rows
from selection.designs.snapshot import FAILS, PASSES, UNCHECKED, MethodVerdict, Table, Verdict


def stage_prefixes(count: int) -> list[str]:
    return [f"Stage {number}: " for number in range(1, count + 1)] if count != 1 else [""]


def _named(stages: Sequence[Comparison]) -> list[tuple[str, Comparison]]:
    return list(zip(stage_prefixes(len(stages)), stages, strict=True))


def _ratings(stage: Comparison) -> list[Rating]:
    return [each for each in stage.results if isinstance(each, Rating)]


def verdict_on(
    stages: Sequence[Comparison], faults: Sequence[str], ways_out: Sequence[str]
) -> Verdict:
    """One failure, in any stage and by any method, fails the design. So does any of `faults`."""
    ratings = [rating for stage in stages for rating in _ratings(stage)]
    findings, remedies = list(faults), list(ways_out)
    for prefix, stage in _named(stages):
        findings += [prefix + each.message for each in stage.summary.findings]
        findings += [
            prefix + each.message for each in stage.warnings if each.code == "interference"
        ]
        remedies += [prefix + each.message for each in stage.summary.remedies]
    failed = list(dict.fromkeys(each.title for each in ratings if each.passes is False))
    if failed or findings:
        codes = {each.code for stage in stages for each in stage.summary.findings}
        outcome = [each.message for each in FAILURES.values() if each.code in codes]
        opening = f"It fails {listed(failed)}." if failed else "Do not build it as it stands."
        return Verdict(FAILS, " ".join([opening, *outcome]), findings, remedies)
    is_sound = stages and all(map(_fully_passes, stages))
    headlines = [prefix + stage.summary.headline for prefix, stage in _named(stages)]
    return Verdict(PASSES if is_sound else UNCHECKED, " ".join(headlines))


def _fully_passes(stage: Comparison) -> bool:
    modes = {limit.mode for rating in _ratings(stage) for limit in rating.limits}
    return stage.summary.verdict == "passes" and modes >= FAILURES.keys()


def method_verdicts(stages: Sequence[Comparison]) -> list[MethodVerdict]:
    return [
        _method_verdict(prefix, result)
        for prefix, stage in _named(stages)
        for result in sorted(stage.results, key=lambda each: not each.applies)
    ]


def _method_verdict(prefix: str, result: Rating | NotRated) -> MethodVerdict:
    if isinstance(result, NotRated):
        return MethodVerdict(prefix + result.title, "", "", None, result.reason)
    note = f"Limited by {result.limited_by.mode} of the {result.limited_by.gear} gear."
    if isinstance(result, WormRating):
        note += f" Efficiency {result.efficiency:.0%}, making {unit(result.heat_w, 'W')} of heat."
    allows, required = unit(result.capacity_w, "W"), unit(result.required_w, "W")
    return MethodVerdict(prefix + result.title, allows, required, result.passes, note)


def steps_table(title: str, steps: Sequence[Step], note: str = "") -> Table:
    rows = [[each.label, unit(each.value, each.unit), each.formula, each.source] for each in steps]
    return Table(title, ["Step", "Value", "Formula", "Source"], rows, [1], note)


def working_of(stages: Sequence[Comparison]) -> list[Table]:
    tables = []
    for prefix, stage in _named(stages):
        tables += [
            steps_table(prefix + each.title, each.steps, METHODS[each.method].nature)
            for each in _ratings(stage)
        ]
        tables.append(steps_table(f"{prefix}Geometry", stage.steps))
    return tables


def mesh_tables(stages: Sequence[Comparison]) -> list[Table]:
    tables = []
    for prefix, stage in _named(stages):
        oil = stage.lubrication
        rows = [[row.label, *row.values] for row in pair_rows(stage.geometry)]
        rows += [
            [f"{name} speed", unit(gear.rpm, "rpm")]
            for name, gear in (("Driver", stage.driver), ("Driven", stage.driven))
            if gear.rpm
        ]
        rows.append(["Pitch-line speed", unit(oil.pitch_speed_m_s, "m/s")])
        note = f"Lubrication: {oil.lubricant} ({oil.source})."
        tables.append(Table(f"{prefix}The pair in mesh", ["Of the pair", "Value"], rows, [1], note))
    return tables
