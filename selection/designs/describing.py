"""The chosen answer of each calculation, written out as a snapshot."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from django.conf import settings
from django.utils import timezone

from catalog.api.parts import part_data
from catalog.drawings.pairs import mesh_detail, pair_drawing
from catalog.geometry.arrays import GEARS
from catalog.geometry.describe import describe
from catalog.geometry.results import PairGeometry
from catalog.models import Material, Supplier
from catalog.templatetags.figures import unit
from catalog.toothing import designation, with_teeth
from catalog.working import Notice, figure
from ratings.methods.comparison import Comparison
from ratings.methods.results import Check, listed
from ratings.methods.shafts import TORSION_ONLY, ShaftSize, sizes_for
from ratings.part_pairs import parts_of
from ratings.reference import current_tables
from ratings.requests import read_geometry
from selection import calculations
from selection.designs import verdicts
from selection.designs.duty import duty_entries
from selection.designs.gears import BORE_ASSUMED, Member, Seat, kept_gear, seat_for, sits_on_a_shaft
from selection.designs.layout import outlines_of
from selection.designs.snapshot import (
    FORMAT,
    UNCHECKED,
    Caution,
    Drawing,
    MethodVerdict,
    Snapshot,
    Table,
    Verdict,
)
from selection.drawings import layout_drawing
from selection.hpc import FIRST_GUIDE, HpcSelection
from selection.search.paes import marking_of, name_of
from selection.search.paes_results import PaesPair, PaesSelection
from selection.search.stock.results import Drive, Shaft, StockSelection

Inputs = Mapping[str, Any]
Part = Mapping[str, Any]

# These are about the order of a list of drives, and tell of prices.
_OF_THE_RANKING = ("no_prices", "other_currencies")
# What a PAES selection says of the duty, whichever of its pairs is kept.
_OF_ANY_PAES_PAIR = ("rated_as_1045", "load_taken_as_heavy", "parallel_shafts_only", "large_ratio")


@dataclass
class _Draft:
    """What differs between the calculations. `finish` adds what the stages say of themselves."""

    title: str
    answer: str
    about: str
    stages: list[Comparison]
    members: list[Member] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    # Reasons not to build it that no rating method sees.
    faults: list[str] = field(default_factory=list)
    remedies: list[str] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    working: list[Table] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)

    def add_pair(
        self,
        pair: PairGeometry,
        materials: Sequence[str],
        sizes: Sequence[Sequence[ShaftSize]],
        parts: Sequence[Part | None] = (None, None),
    ) -> None:
        """A pair whose shafts are not settled: each gear is given one that fits."""
        tables = current_tables()
        for side, (gear, part) in enumerate(zip(GEARS, parts, strict=True)):
            seat = None
            if sizes[side] and sits_on_a_shaft(pair, side):
                seat = seat_for(pair, side, sizes[side], part or {}, tables)
                self.warnings += [BORE_ASSUMED, TORSION_ONLY] if seat else [_no_bore(gear)]
                is_loaded = any(stage.power_w for stage in self.stages)
                if seat is None and is_loaded and part and part["max_bore_mm"]:
                    self.faults.append(
                        f"{part['number']} cannot be bored to a strong enough shaft."
                    )
            self.members.append(Member(gear.capitalize(), pair, side, materials[side], seat, part))
        views = (("The pair", pair_drawing(pair)), ("The teeth in mesh", mesh_detail(pair)))
        self.drawings += [Drawing(caption, svg) for caption, svg in views if svg]

    def add_checked_pair(self, parts: Sequence[Part | None] = (None, None)) -> None:
        [stage] = self.stages
        gears = (stage.driver, stage.driven)
        materials, sizes = [each.material for each in gears], [each.shaft_sizes for each in gears]
        self.add_pair(stage.geometry, materials, sizes, parts)

    def finish(self, inputs: Inputs) -> Snapshot:
        stages, pairs = self.stages, [each.pair for each in self.members[::2] if each.pair]
        warnings = [
            *(each for each in self.warnings if each.code.endswith("_check_failed")),
            *(each for stage in stages for each in stage.warnings),
            *self.warnings,
            *_notes_on(each.part for each in self.members if each.part),
        ]
        return Snapshot(
            format=FORMAT,
            software_version=settings.GEARSITE_VERSION,
            calculated_at=timezone.now().isoformat(timespec="seconds"),
            title=self.title,
            answer=self.answer,
            about=self.about,
            verdict=verdicts.verdict_on(stages, self.faults, self.remedies),
            duty=duty_entries(inputs, with_service=bool(stages)),
            methods=verdicts.method_verdicts(stages),
            warnings=[
                Caution(each.code, each.message)
                for each in dict.fromkeys(warnings)
                if each.code not in _OF_THE_RANKING
            ],
            gears=[kept_gear(each) for each in self.members],
            tables=[*verdicts.mesh_tables(stages), *self.tables],
            working=[*self.working, *verdicts.working_of(stages)],
            drawings=self.drawings,
            layout=outlines_of(pairs),
            advice=self.advice,
        )


def _no_bore(gear: str) -> Notice:
    message = (
        f"No shaft in HPC's table both carries the torque and fits the {gear} gear. Size that "
        "shaft yourself; the teeth may have to be cut on it."
    )
    return Notice("no_bore_fits", message)


def _notes_on(parts: Iterable[Part]) -> list[Notice]:
    """What the catalogue says of the parts' figures that are not simply as printed."""
    numbers: dict[tuple[str, str], dict[str, None]] = {}
    for part in parts:
        for name, about in part["field_notes"].items():
            if name not in ("price", "currency") and about.get("note"):
                numbers.setdefault((name, about["note"]), {})[part["number"]] = None
    return [
        Notice("part_figure_noted", f"{', '.join(these)}, {_field_name(name)}: {note}")
        for (name, note), these in numbers.items()
    ]


def _field_name(name: str) -> str:
    *words, last = name.split("_")
    return " ".join(words if last in ("mm", "deg", "kg", "nm") else [*words, last])


def _with_supplier_names(parts: Sequence[Part]) -> list[Part]:
    slugs = {part["supplier"] for part in parts}
    names = dict(Supplier.objects.filter(slug__in=slugs).values_list("slug", "name"))
    return [{**part, "supplier": names.get(part["supplier"], part["supplier"])} for part in parts]


def _design_power(selection: PaesSelection | StockSelection) -> str:
    return (
        f"With a factor of {figure(selection.service_factor)}, the design power is "
        f"{unit(selection.design_power_w, 'W')}."
    )


def of_check(inputs: Inputs, comparison: Comparison, *, with_prices: bool) -> Snapshot:
    parts = _with_supplier_names(
        [
            part_data(part, with_prices=with_prices)
            | {"number": designation(part, with_teeth(part, inputs.get(gear, {}).get("teeth")))}
            for gear, part in zip(GEARS, parts_of(inputs), strict=False)
        ]
    )
    driver, driven = comparison.driver, comparison.driven
    about = " driving ".join(part["number"] for part in parts) + ". " * bool(parts)
    about += f"Driver in {driver.material}, driven gear in {driven.material}."
    draft = _Draft("Check of a pair", comparison.description, about, [comparison])
    draft.add_checked_pair(parts or (None, None))
    for gear, part in zip(GEARS, parts, strict=False):
        draft.warnings += _departures(part, gear, inputs)
    return draft.finish(inputs)


def _departures(part: Part, gear: str, inputs: Inputs) -> list[Notice]:
    """A check may rate a stock gear as other than it is sold, which whoever orders it must know."""
    given = inputs.get(gear, {})
    changed = [
        words
        for words, differs in (
            ("material", given.get("material", part["material"]) != part["material"]),
            ("face width", inputs.get("face_width_mm", 0) > (part["face_width_mm"] or 1e9)),
            ("tooth form", given.keys() & {"profile_shift", "outside_diameter_mm"}),
        )
        if differs
    ]
    message = f"{part['number']} is rated with a {' and '.join(changed)} of your own, not as sold."
    return [Notice("not_as_sold", message)] if changed else []


def of_paes(inputs: Inputs, selection: PaesSelection, pair: PaesPair) -> Snapshot:
    is_answer = pair == selection.recommended
    which = "The answer of" if is_answer else "A stronger pair than the answer of"
    about = (
        f"{which} {selection.standard}: {pair.kind} gears in steel {selection.material} with a "
        f"{unit(pair.face_width_mm, 'mm')} face, rated {unit(pair.rating_w, 'W')} and giving "
        f"{unit(pair.driven_rpm, 'rpm')}. {_design_power(selection)}"
    )
    stage = calculations.check(pair.check_request)
    draft = _Draft(f"Selection by {selection.standard}", name_of(pair), about, [stage])
    general = [each for each in selection.warnings if is_answer or each.code in _OF_ANY_PAES_PAIR]
    draft.warnings += [*pair.warnings, *general]
    draft.add_checked_pair()
    marking = marking_of(pair)
    draft.members = [
        replace(member, marking=text)
        for member, text in zip(draft.members, (marking.driver, marking.driven), strict=True)
    ]
    draft.advice = [marking.note, *selection.safety]
    if selection.candidates:
        draft.tables.append(_candidates(selection.candidates))
    # The Lewis steps come again in that method's own working.
    steps = [each for each in selection.steps if not each.label.startswith("Lewis check")]
    note = "" if is_answer else f"This leads to the standard's answer: {selection.summary.lower()}."
    draft.working.append(verdicts.steps_table("Selection", steps, note))
    if selection.conservative and pair != selection.conservative:
        methods = listed([each.title for each in pair.checks])
        nearest = name_of(selection.conservative).lower()
        draft.remedies.append(f"The standard's nearest pair to pass {methods}: {nearest}.")
    gears = {"kind": pair.kind, "helix_angle_deg": pair.helix_angle_deg or None}
    return draft.finish({**inputs, **gears, "material": selection.material})


def _candidates(pairs: Sequence[PaesPair]) -> Table:
    def outcome(check: Check) -> str:
        return {True: "passes", False: "fails", None: "not rated"}[check.passes]

    return Table(
        "The standard's candidates",
        ["Module, teeth", "Rating", "Centers", "Face", *(each.title for each in pairs[0].checks)],
        [
            [
                f"{each.module_mm:g}, {each.driver_teeth}/{each.driven_teeth}"
                + " (interferes)" * each.interferes,
                unit(each.rating_w, "W"),
                unit(each.center_distance_mm, "mm"),
                unit(each.face_width_mm, "mm"),
                *map(outcome, each.checks),
            ]
            for each in pairs
        ],
        list(range(1, 4 + len(pairs[0].checks))),
        "Rated from 100% to 110% of the design power. The module is the transverse one.",
    )


def of_stock(inputs: Inputs, selection: StockSelection, drive: Drive) -> Snapshot:
    turning = "the same way as" if drive.direction == "same" else "against"
    about = (
        f"{unit(drive.driven_rpm, 'rpm')}, turning {turning} the input; "
        f"{unit(drive.center_distance_mm, 'mm')} between the end shafts and "
        f"{unit(drive.size_mm, 'mm')} overall. {_design_power(selection)}"
    )
    stages = [calculations.check(stage.check_request) for stage in drive.stages]
    draft = _Draft("Selection from stock", drive.summary, about, stages)
    draft.warnings += [*drive.warnings, *selection.warnings]
    seats = [_seat(shaft) for shaft in drive.shafts]
    draft.faults += [
        f"No steel in HPC's table is shown to be enough for the {shaft.name} shaft."
        for shaft, seat in zip(drive.shafts, seats, strict=True)
        if seat.steel is None
    ]
    parts = _with_supplier_names([p for each in drive.stages for p in (each.driver, each.driven)])
    prefixes = verdicts.stage_prefixes(len(stages))
    for index, part in enumerate(parts):
        number, side = divmod(index, 2)
        stage, label = stages[number], f"{prefixes[number].replace(':', '')}{GEARS[side]}"
        material = (stage.driver, stage.driven)[side].material
        draft.members.append(
            Member(label.capitalize(), stage.geometry, side, material, seats[number + side], part)
        )
    svg = layout_drawing([each.geometry for each in stages], [each.diameter_mm for each in seats])
    draft.drawings.append(Drawing("The drive: face view and plan", svg))
    draft.tables.append(_shafts(drive.shafts))
    draft.working.append(verdicts.steps_table("Selection", selection.steps))
    return draft.finish({**inputs, "method": selection.method})


def _seat(shaft: Shaft) -> Seat:
    enough = (
        size.material
        for size in shaft.sizes
        if size.diameter_mm and size.diameter_mm <= shaft.diameter_mm
    )
    return Seat(shaft.diameter_mm, shaft.key, next(enough, None))


def _shafts(shafts: Sequence[Shaft]) -> Table:
    steels = [f"Needs in {size.material}" for size in shafts[0].sizes]
    rows = [
        [
            *(each.name.capitalize(), unit(each.rpm, "rpm"), unit(each.torque_nm, "Nm")),
            unit(each.diameter_mm, "mm"),
            *(unit(size.diameter_mm, "mm") for size in each.sizes),
        ]
        for each in shafts
    ]
    headings = ["Shaft", "Speed", "Design torque", "Diameter", *steels]
    return Table("Shafts", headings, rows, list(range(1, len(headings))), "By HPC's table.")


def name_of_match(match: Part) -> str:
    return " with ".join(filter(None, (match["driver_code"], match["driven_code"])))


def of_hpc(inputs: Inputs, selection: HpcSelection, match: Part) -> Snapshot:
    about = (
        f"{match['description']}. The duty needs an indicative torque of "
        f"{unit(selection.required_torque_nm, 'Nm')}, and this entry has "
        f"{unit(match['indicative_torque_nm'], 'Nm')}."
    )
    draft = _Draft("Selection from HPC's ranges", name_of_match(match), about, [])
    draft.warnings += [*match["warnings"], FIRST_GUIDE]
    draft.working.append(verdicts.steps_table("HPC quick method", selection.steps))
    teeth = selection.driver_teeth, selection.driven_teeth
    driver, driven = _with_supplier_names(
        [
            {**match, "number": match[f"{gear}_code"], "teeth": count}
            for gear, count in zip(GEARS, teeth, strict=True)
        ]
    )
    materials = [str(Material.objects.filter(slug=match["material"]).first() or "not listed")] * 2
    if match["driver_code"] is None:
        unlisted = dict.fromkeys(("price", "currency", "weight_kg"))
        driver = {**driver, **unlisted, "number": f"Worm to suit {driven['number']}"}
        materials[0] = "not listed"
    if match["kind"] == "spur":
        torques = (selection.torque_nm * count / teeth[0] for count in teeth)
        sizes = [sizes_for(torque, current_tables()) for torque in torques]
        pair = _spur_pair(match, teeth)
        draft.warnings += [*pair.warnings, _STANDARD_TEETH]
        draft.add_pair(pair, materials, sizes, (driver, driven))
    else:
        draft.members = [
            Member(GEARS[side].capitalize(), None, side, materials[side], None, part)
            for side, part in enumerate((driver, driven))
        ]
    carries, needed = unit(match["torque_nm"], "Nm"), unit(selection.torque_nm, "Nm")
    quick = MethodVerdict("HPC quick method", carries, needed, True, "A first guide only.")
    verdict = Verdict(UNCHECKED, "It is sized by HPC's quick method alone, which is a first guide.")
    return replace(draft.finish(inputs), methods=[quick], verdict=verdict)


_STANDARD_TEETH = Notice(
    "dimensions_assumed", "The dimensions are those of standard teeth, which is assumed."
)


def _spur_pair(match: Part, teeth: tuple[int, int]) -> PairGeometry:
    sizes = {name: match[name] for name in ("kind", "module_mm", "pressure_angle_deg")}
    gears = {gear: {"teeth": count} for gear, count in zip(GEARS, teeth, strict=True)}
    return describe(read_geometry(sizes | gears)[0])
