"""A part's drawing, with its notes. Nothing is drawn that the listed figures do not give."""

import textwrap
from dataclasses import dataclass

from catalog.drawings import projections
from catalog.drawings.blank import Blank, blank_of
from catalog.drawings.canvas import Canvas
from catalog.drawings.projections import MOST_TEETH_DRAWN, VIEW_HEIGHT, VIEW_WIDTH
from catalog.models import GearType, Part
from catalog.toothing import Toothing, is_range, toothing_of
from catalog.working import Notice, Refusal, figure


@dataclass(frozen=True)
class PartDrawing:
    face_view: Canvas
    section: Canvas | None
    notes: list[str]
    has_outline: bool = False


def draw_part(part: Part) -> PartDrawing:
    """Refuses only a part of which not even one diameter is known."""
    if part.kind == Part.Kind.RACK:
        profile = projections.rack_profile(
            part.module_mm, part.pressure_angle_deg, f"Tooth profile of {part}"
        )
        note = "Dimensions in mm, square to the teeth. Standard teeth are assumed."
        return PartDrawing(profile, None, [note, "The rack's length and height are not listed."])
    teeth, tooth_notes = _teeth_of(part)
    blank, notes = blank_of(part, teeth)
    if not (blank.outside or blank.pitch):
        if is_range(part):
            raise Refusal("This line is a whole range, so a tooth count is needed.", "teeth")
        raise Refusal("No diameter is listed, and none follows from the figures that are.")
    labels = {
        "face": figure(blank.face, 5),
        "overall": figure(blank.overall, 5),
        "hub": f"Ø{figure(blank.hub, 5)} hub",
        "bore": f"Ø{figure(blank.bore, 5)} bore",
    }
    return PartDrawing(
        projections.face_view(blank, teeth, f"Face view of {part}"),
        projections.section(blank, labels, "cut", f"Section of {part}") if blank.face else None,
        ["Dimensions in mm.", *tooth_notes, *notes],
        has_outline=teeth is not None,
    )


def _teeth_of(part: Part) -> tuple[Toothing | None, list[str]]:
    try:
        teeth = toothing_of(part)
    except Refusal as refusal:
        return None, [f"The teeth are left out. {refusal.message}"]
    notes = ["The teeth have no backlash, and the root fillet is assumed."]
    if teeth.helix_angle_deg:
        notes.append("The face view is the transverse section of the helical teeth.")
    if teeth.teeth > MOST_TEETH_DRAWN:
        notes.append("The teeth are too fine to show at this size.")
    return teeth, notes


def draw_type(gear_type: GearType) -> Canvas:
    """A section that shows the type's shape, in made-up proportions and with no figures."""
    overall = (24, 42, 56)[gear_type.hubs]
    blank = Blank(100, 92, 82, 24, overall, 50 if gear_type.hubs else 0, gear_type.hubs, 22)
    labels = {"face": "face", "overall": "overall", "hub": "hub", "bore": "bore"}
    title = f"Section of type {gear_type}: {gear_type.get_hubs_display()}"
    return projections.section(blank, labels, f"cut-{gear_type.pk}", title)


def _angles(part: Part) -> str:
    facts = []
    for name, label in (("pressure_angle_deg", "Pressure angle"), ("helix_angle_deg", "helix")):
        if angle := getattr(part, name):
            is_assumed = part.field_notes.get(name, {}).get("provenance") == "assumed"
            facts.append(f"{label} {angle:g}°{' (assumed)' if is_assumed else ''}")
    if part.hand:
        facts.append(f"{part.hand} hand")
    return f"{', '.join(facts)}."


def sheet_svg(part: Part, name: str, summary: str, cautions: list[Notice]) -> bytes:
    """Both views on one sheet, with a title and the notes."""
    drawing, width = draw_part(part), 2 * VIEW_WIDTH + 40
    notes = [_angles(part), *drawing.notes, *(each.message for each in cautions)]
    lines = [line for note in notes for line in textwrap.wrap(note, 100)]
    top = VIEW_HEIGHT + 80
    sheet = Canvas(0, 0, width, top + 18 * len(lines), f"Drawing of {name}")
    sheet.box(0, 0, width, sheet.height, {"fill": "#fff"})
    heading = f"{part.supplier} {name}"
    size = min(18, 1100 / len(heading))
    sheet.text(20, 28, heading, "start", **{"font-size": f"{size:.0f}", "font-weight": "bold"})
    sheet.text(20, 48, summary, "start")
    sheet.place(drawing.face_view, 20, 56)
    if drawing.section:
        sheet.place(drawing.section, 20 + VIEW_WIDTH, 56)
    for index, line in enumerate(lines):
        sheet.text(20, top + 18 * index, line, "start")
    return sheet.markup().encode()
