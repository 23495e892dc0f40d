"""The turned shape of a round part, as far as its listed figures give it."""

from dataclasses import dataclass

from catalog.models import Part
from catalog.toothing import Toothing, pitch_diameter_of
from catalog.working import figure


@dataclass(frozen=True)
class Blank:
    """In mm. Zero is a figure that is not drawn; with no hub, `overall` is the face."""

    outside: float
    pitch: float
    root: float = 0
    face: float = 0
    overall: float = 0
    hub: float = 0
    hubs: int = 0
    bore: float = 0
    largest_bore: float = 0


def blank_of(part: Part, teeth: Toothing | None) -> tuple[Blank, list[str]]:
    """The shape, and a note on each thing that it assumes or leaves out."""
    if teeth:
        outside, pitch = teeth.outside_diameter_mm, teeth.pitch_diameter_mm
    else:
        outside = part.outside_diameter_mm or 0
        pitch = part.pitch_diameter_mm or pitch_diameter_of(part) or 0
    if part.kind == Part.Kind.INTERNAL:
        return Blank(outside, pitch), ["There is no section, because the rim is not listed."]

    notes = []
    face, hub = part.face_width_mm or 0, part.hub_diameter_mm or 0
    if unknown := _missing_for_section(part, outside):
        notes.append(f"There is no section, because the {unknown} is not listed.")
        face = 0
    overall = part.overall_width_mm or face
    hubs = part.gear_type.hubs if part.gear_type else int(bool(hub) or overall > face > 0)
    if not face:
        hub, overall = hub if hubs else 0, 0
    elif not (hubs and hub and overall > face):
        if hubs or hub or overall > face:
            notes.append("The hub is left out, because its size is not fully listed.")
        hubs, hub, overall = 0, 0, face
    elif part.gear_type is None:
        notes.append("The type is not listed; the hub is assumed to be on one side.")
    elif hubs == 2:
        notes.append("The hub is assumed to stand out equally on both sides.")

    root = teeth.root_diameter_mm if teeth else 0
    bore, largest = part.min_bore_mm or 0, part.max_bore_mm or 0
    if bore >= (root or pitch or outside):
        notes.append("The listed bore would cut into the teeth, so is left out.")
        bore = largest = 0
    elif not (bore or largest):
        notes.append("No bore is listed.")
    if largest == bore:
        largest = 0
    if largest:
        notes.append(f"The dashed circle is the largest bore, Ø{figure(largest, 5)}.")
    return Blank(outside, pitch, root, face, overall, hub, hubs, bore, largest), notes


def _missing_for_section(part: Part, outside: float) -> str:
    if part.kind == Part.Kind.BEVEL:
        return "cone angle"
    if not part.face_width_mm:
        return "face width"
    return "" if outside else "outside diameter"
