"""Each gear of a design, as the shop and the buyer need it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from catalog.geometry.results import GearGeometry, PairGeometry
from catalog.templatetags.figures import UNKNOWN, unit
from catalog.working import Notice, figure
from ratings.methods.reference import Tables
from ratings.methods.shafts import Key, ShaftSize, key_for
from ratings.sheets import gear_rows
from selection.designs.snapshot import Bore, Entry, KeptGear

# Metal left between a keyway and the roots, in whole tooth depths. ISO 6336-3 derates less.
RIM_DEPTHS = 1.2
BORE_ASSUMED = Notice(
    "bore_assumed",
    "Each bore is a proposal: the shaft that HPC's table gives for the torque, in the weakest "
    "steel that fits. Where no largest bore is listed, it is assumed that "
    f"{RIM_DEPTHS} tooth depths must remain between the keyway and the roots.",
)
_LISTED = {
    "overall_width_mm": "Overall width",
    "hub_diameter_mm": "Hub diameter",
    "min_bore_mm": "Bore as supplied",
    "max_bore_mm": "Largest bore",
}


@dataclass(frozen=True)
class Seat:
    """The shaft that a gear sits on."""

    diameter_mm: float
    key: Key | None
    # The weakest of HPC's groups of steel that is enough at this size.
    steel: str | None


@dataclass(frozen=True)
class Member:
    """One gear. `side` is 0 for the driver of `pair`, and 1 for the driven gear."""

    label: str
    pair: PairGeometry | None
    side: int
    material: str
    seat: Seat | None
    # In the API's shape, with `supplier` as a name.
    part: Mapping[str, Any] | None = None
    marking: str | None = None


def geometry_of(pair: PairGeometry, side: int) -> GearGeometry:
    return (pair.driver, pair.driven)[side]


def kind_of(pair: PairGeometry, side: int) -> str:
    gear, mate = geometry_of(pair, side), geometry_of(pair, 1 - side)
    if pair.kind == "worm":
        return ("Worm", "Worm wheel")[side]
    if gear.teeth is None:
        return "Rack"
    if pair.kind == "internal" and gear.teeth > (mate.teeth or 0):
        return "Internal gear"
    if pair.kind == "bevel":
        return "Bevel gear"
    return "Helical gear" if gear.helix_angle_deg else "Spur gear"


def sits_on_a_shaft(pair: PairGeometry, side: int) -> bool:
    return kind_of(pair, side) not in ("Rack", "Internal gear")


def seat_for(
    pair: PairGeometry,
    side: int,
    sizes: Sequence[ShaftSize],
    part: Mapping[str, Any],
    tables: Tables,
) -> Seat | None:
    """The shaft in the weakest steel that the gear has room for."""
    gear = geometry_of(pair, side)
    room = gear.root_diameter_mm or 0
    if pair.cone_distance_mm:
        room *= 1 - (pair.face_width_mm or 0) / pair.cone_distance_mm
    room -= 2 * RIM_DEPTHS * gear.whole_depth_mm
    for size in sizes:
        if size.diameter_mm is None:
            continue
        diameter = max(size.diameter_mm, part.get("min_bore_mm") or 0)
        key = key_for(diameter, tables)
        if largest := part.get("max_bore_mm"):
            fits = diameter <= largest
        else:
            fits = diameter + 2 * (key.hub_depth_mm if key else 0) <= room
        if fits:
            return Seat(diameter, key, size.material)
    return None


def kept_gear(member: Member) -> KeptGear:
    part = member.part or {}
    data = [
        Entry("Supply", f"{part['supplier']} {part['number']}" if part else "Make to drawing"),
        Entry("Material", member.material),
        *(_teeth(member.pair, member.side, part) if member.pair else _listed_teeth(part)),
        *(
            Entry(label, unit(part[name], "mm"))
            for name, label in _LISTED.items()
            if part.get(name)
        ),
        *_seating(member),
        Entry("Marking", member.marking or _marking(member)),
    ]
    return KeptGear(
        label=member.label,
        description=_description(member),
        data=data,
        bore=_bore(member.seat) if member.seat else None,
        supplier=part.get("supplier"),
        number=part.get("number"),
        weight_kg=part.get("weight_kg"),
        price=None if part.get("price") is None else float(part["price"]),
        currency=part.get("currency"),
    )


def _bore(seat: Seat) -> Bore:
    keyway = (seat.key.width_mm, seat.key.hub_depth_mm) if seat.key else ()
    return Bore(seat.diameter_mm, *keyway)


def _module(pair: PairGeometry) -> tuple[str, float]:
    if pair.kind == "worm":
        return "axial module", pair.transverse_module_mm
    return "normal module" if pair.driver.helix_angle_deg else "module", pair.normal_module_mm


def _teeth(pair: PairGeometry, side: int, part: Mapping[str, Any]) -> list[Entry]:
    name, module = _module(pair)
    entries = [
        Entry("Kind", kind_of(pair, side)),
        Entry(name.capitalize(), unit(module, "mm")),
        Entry("Normal pressure angle", unit(pair.pressure_angle_deg, "°")),
        Entry("Face width", unit(_face_mm(pair, part), "mm")),
        *(Entry(row.label, row.values[side]) for row in gear_rows(pair)),
    ]
    return [each for each in entries if each.value != UNKNOWN]


def _face_mm(pair: PairGeometry, part: Mapping[str, Any]) -> float | None:
    """A stock gear keeps its own face, though the pair is rated on the narrower."""
    return part.get("face_width_mm") or pair.face_width_mm


def _listed_teeth(part: Mapping[str, Any]) -> list[Entry]:
    return [Entry("Module", unit(part["module_mm"], "mm")), Entry("Teeth", str(part["teeth"]))]


def _seating(member: Member) -> list[Entry]:
    if member.seat is None:
        needs_none = member.pair and not sits_on_a_shaft(member.pair, member.side)
        return [] if needs_none else [Entry("Bore", "to be settled")]
    entries = [Entry("Bore", unit(member.seat.diameter_mm, "mm"))]
    if key := member.seat.key:
        width = figure(key.width_mm)
        entries += [
            Entry("Key", f"{width} × {unit(key.height_mm, 'mm')}, {key.source}"),
            Entry("Keyway in the hub", f"{width} wide × {unit(key.hub_depth_mm, 'mm')} deep"),
        ]
    return [*entries, Entry("Shaft steel, at least", member.seat.steel or "none listed is enough")]


def _size(member: Member) -> list[str]:
    part = member.part or {}
    if member.pair is None:
        return [f"module {figure(part['module_mm'])}", f"{part['teeth']} teeth or starts"]
    gear, (name, module) = geometry_of(member.pair, member.side), _module(member.pair)
    size = [f"{name} {figure(module, 5)}"]
    if gear.teeth:
        is_worm = kind_of(member.pair, member.side) == "Worm"
        size.append(f"{gear.teeth}-start" if is_worm else f"{gear.teeth} teeth")
    if gear.helix_angle_deg:
        size.append(f"helix {figure(gear.helix_angle_deg)}° {gear.hand or ''}".rstrip())
    return size


def _marking(member: Member) -> str:
    part = member.part or {}
    ends = part.get("gear_type") or "[type]", part.get("supplier") or "[maker]"
    return " · ".join([ends[0], *_size(member), ends[1]])


def _description(member: Member) -> str:
    pair, part = member.pair, member.part or {}
    if pair is None:
        return ", ".join([part["description"], *_size(member)])
    words = [kind_of(pair, member.side), *_size(member)]
    words.append(f"{figure(pair.pressure_angle_deg)}° pressure angle")
    if shift := geometry_of(pair, member.side).profile_shift:
        words.append(f"profile shift {shift:+.4g}")
    if face := _face_mm(pair, part):
        words.append(f"{figure(face, 5)} mm face")
    return ", ".join([*words, member.material])
