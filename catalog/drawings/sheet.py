"""A part's face view and section. Nothing is drawn that the listed figures do not give."""

import textwrap
from dataclasses import dataclass

from catalog.drawings.canvas import CHAIN, DASHED, EDGE, HOLE, Canvas
from catalog.models import GearType, Part
from catalog.toothing import Toothing, toothing_of
from catalog.working import Notice, figure

# In pixels: the most that the gear may take up across, and along its axis.
ACROSS, ALONG = 250, 190
VIEW_WIDTH, VIEW_HEIGHT = 340, 330
# With more, a tooth is narrower than two pixels.
MOST_TEETH_DRAWN = 400


@dataclass(frozen=True)
class Blank:
    """The turned shape in mm. With no hub drawn, `overall` is the face and `hub` is zero."""

    outside: float
    pitch: float
    root: float
    face: float
    overall: float
    hub: float
    hubs: int
    bore: float


@dataclass(frozen=True)
class PartDrawing:
    face_view: Canvas
    section: Canvas | None
    notes: list[str]


def draw_part(part: Part) -> PartDrawing:
    teeth = toothing_of(part)
    blank, notes = _blank_of(part, teeth)
    scale = ACROSS / max(blank.outside, blank.hub)
    if blank.face:
        scale = min(scale, ALONG / blank.overall)
    labels = {
        "face": figure(blank.face, 5),
        "overall": figure(blank.overall, 5),
        "hub": f"Ø{figure(blank.hub, 5)} hub",
        "bore": f"Ø{figure(blank.bore, 5)} bore",
    }
    section = (
        _section(blank, scale, labels, "hatching", f"Section of {part}") if blank.face else None
    )
    return PartDrawing(_face_view(part, teeth, blank, scale), section, notes)


def _blank_of(part: Part, teeth: Toothing) -> tuple[Blank, list[str]]:
    face, hub = part.face_width_mm or 0, part.hub_diameter_mm or 0
    overall = part.overall_width_mm or face
    hubs = part.gear_type.hubs if part.gear_type else int(bool(hub) or overall > face > 0)
    notes = ["Dimensions in mm. The teeth have no backlash, and the root fillet is assumed."]
    if teeth.helix_angle_deg:
        notes.append("The face view is the transverse section of the helical teeth.")
    if teeth.teeth > MOST_TEETH_DRAWN:
        notes.append("The teeth are too fine to show at this size.")
    if not face:
        notes.append("There is no section, because the face width is not listed.")
    if not (hubs and hub and overall > face > 0):
        if hubs or hub or overall > face > 0:
            notes.append("The hub is left out, because its size is not fully listed.")
        hubs, hub, overall = 0, 0, face
    elif part.gear_type is None:
        notes.append("The type is not listed; the hub is assumed to be on one side.")
    elif hubs == 2:
        notes.append("The hub is assumed to stand out equally on both sides.")
    bore = part.min_bore_mm or 0
    if not 0 < bore < teeth.root_diameter_mm:
        notes.append("The bore cuts the teeth, so is left out." if bore else "No bore is listed.")
        bore = 0
    if _largest_bore(part):
        notes.append(f"The dashed circle is the largest bore, Ø{figure(_largest_bore(part), 5)}.")
    diameters = teeth.outside_diameter_mm, teeth.pitch_diameter_mm, teeth.root_diameter_mm
    return Blank(*diameters, face, overall, hub, hubs, bore), notes


def _largest_bore(part: Part) -> float:
    return part.max_bore_mm if part.max_bore_mm and part.max_bore_mm != part.min_bore_mm else 0


def _face_view(part: Part, teeth: Toothing, blank: Blank, scale: float) -> Canvas:
    title = f"Face view of {part}: {teeth.teeth} teeth, {figure(blank.outside, 5)} mm across"
    canvas = Canvas(-140, -VIEW_HEIGHT / 2, VIEW_WIDTH, VIEW_HEIGHT, title)
    tip, pitch = blank.outside * scale / 2, blank.pitch * scale / 2
    if teeth.teeth > MOST_TEETH_DRAWN:
        canvas.circle(tip, EDGE)
    else:
        outline = teeth.outline(flank_points=8 if teeth.teeth < 60 else 4) * scale
        # Turned so that a tooth stands at the top, where the outside diameter is taken.
        look = EDGE | {"stroke-width": "1.2" if teeth.teeth < 80 else "0.7"}
        canvas.path([(y, -x) for x, y in outline], look, closed=True)
    if blank.hub:
        canvas.circle(blank.hub * scale / 2, EDGE)
    if blank.bore:
        canvas.circle(blank.bore * scale / 2, HOLE)
    if largest := _largest_bore(part):
        canvas.circle(largest * scale / 2, DASHED)
    canvas.circle(pitch, CHAIN)
    canvas.path([(-tip - 8, 0), (tip + 8, 0)], CHAIN)
    canvas.path([(0, -tip - 8), (0, tip + 8)], CHAIN)
    canvas.diameter(pitch, 0, tip + 34, f"Ø{figure(blank.pitch, 5)} pitch")
    canvas.diameter(tip, 0, tip + 62, f"Ø{figure(blank.outside, 5)} outside")
    return canvas


def _section(blank: Blank, scale: float, labels: dict[str, str], name: str, title: str) -> Canvas:
    canvas = Canvas(-VIEW_WIDTH / 2, -VIEW_HEIGHT / 2, VIEW_WIDTH, VIEW_HEIGHT, title)
    tip, pitch, root, hub, bore = (
        each * scale / 2 for each in (blank.outside, blank.pitch, blank.root, blank.hub, blank.bore)
    )
    left, right = -blank.overall * scale / 2, blank.overall * scale / 2
    face_left = -blank.face * scale / 2 if blank.hubs == 2 else left
    face_right = face_left + blank.face * scale

    profile = [(face_left, root), (face_right, root)]
    if blank.hubs:
        profile += [(face_right, hub), (right, hub)]
    if blank.hubs == 2:
        profile = [(left, hub), (face_left, hub), *profile]
    cut = canvas.hatching(name)
    for side in (1, -1):
        # By convention teeth are not hatched.
        canvas.box(face_left, side * root, face_right, side * tip, EDGE)
        canvas.path([(face_left - 6, side * pitch), (face_right + 6, side * pitch)], CHAIN)
    canvas.path([*profile, *((x, -y) for x, y in reversed(profile))], cut, closed=True)
    if bore:
        canvas.box(left, -bore, right, bore, HOLE)
        canvas.diameter(bore, left, left - 22, labels["bore"])
    canvas.path([(left - 8, 0), (right + 8, 0)], CHAIN)

    clear = max(tip, hub) + 14
    canvas.width_between((face_left, -tip), (face_right, -tip), -clear, labels["face"])
    if blank.hubs:
        start = (left, hub if blank.hubs == 2 else tip)
        canvas.width_between(start, (right, hub), clear, labels["overall"])
        canvas.diameter(hub, right, right + 34, labels["hub"])
    return canvas


def draw_type(gear_type: GearType) -> Canvas:
    """A section that shows the type's shape, in made-up proportions and with no figures."""
    overall = (24, 42, 56)[gear_type.hubs]
    blank = Blank(100, 92, 82, 24, overall, 50 if gear_type.hubs else 0, gear_type.hubs, 22)
    labels = {"face": "face", "overall": "overall", "hub": "hub", "bore": "bore"}
    title = f"Section of type {gear_type}: {gear_type.get_hubs_display()}"
    return _section(blank, ACROSS / blank.outside, labels, f"hatching-{gear_type.pk}", title)


def sheet_svg(part: Part, name: str, cautions: list[Notice]) -> bytes:
    """Both views on one sheet, with a title and the notes."""
    drawing, width = draw_part(part), 2 * VIEW_WIDTH + 40
    pitch = f"{part.diametral_pitch:g} DP" if part.diametral_pitch else f"module {part.module_mm:g}"
    facts = f"{part.teeth} teeth, {pitch}, {part.pressure_angle_deg:g}° pressure angle"
    if part.helix_angle_deg:
        facts += f", {part.helix_angle_deg:g}° helix" + (f", {part.hand} hand" if part.hand else "")
    notes = [*drawing.notes, *(each.message for each in cautions)]
    lines = [line for note in notes for line in textwrap.wrap(note, 100)]
    top = VIEW_HEIGHT + 80
    sheet = Canvas(0, 0, width, top + 18 * len(lines), f"Drawing of {name}")
    sheet.box(0, 0, width, sheet.height, {"fill": "#fff"})
    heading = f"{part.supplier} {name}"
    size = min(18, 1100 / len(heading))
    sheet.text(20, 28, heading, "start", **{"font-size": f"{size:.0f}", "font-weight": "bold"})
    sheet.text(20, 48, facts, "start")
    sheet.place(drawing.face_view, 20, 56)
    if drawing.section:
        sheet.place(drawing.section, 20 + VIEW_WIDTH, 56)
    for index, line in enumerate(lines):
        sheet.text(20, top + 18 * index, line, "start")
    return sheet.markup().encode()
