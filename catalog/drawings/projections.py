"""The dimensioned views: a gear's face and section, and a rack's profile."""

import math
from collections.abc import Mapping

from catalog.drawings.blank import Blank
from catalog.drawings.canvas import CHAIN, DASHED, EDGE, HOLE, Canvas
from catalog.geometry.cylindrical import STANDARD_DEDENDUM
from catalog.toothing import Toothing
from catalog.working import figure

# In pixels: the most that the gear may take up across, and along its axis.
ACROSS, ALONG = 250, 190
VIEW_WIDTH, VIEW_HEIGHT = 340, 330
# With more, a tooth is narrower than two pixels.
MOST_TEETH_DRAWN = 400


def scale_of(blank: Blank) -> float:
    """Pixels to the mm, the same in both views."""
    scale = ACROSS / max(blank.outside, blank.pitch, blank.hub, blank.largest_bore, 0.1)
    return min(scale, ALONG / blank.overall) if blank.face else scale


def face_view(blank: Blank, teeth: Toothing | None, title: str) -> Canvas:
    canvas, scale = Canvas(-140, -VIEW_HEIGHT / 2, VIEW_WIDTH, VIEW_HEIGHT, title), scale_of(blank)
    if teeth and teeth.teeth <= MOST_TEETH_DRAWN:
        outline = teeth.outline(flank_points=8 if teeth.teeth < 60 else 4) * scale
        # Turned so that a tooth stands at the top, where the outside diameter is taken.
        look = EDGE | {"stroke-width": "1.2" if teeth.teeth < 80 else "0.7"}
        canvas.path([(y, -x) for x, y in outline], look, closed=True)
    elif blank.outside:
        canvas.circle(blank.outside * scale / 2, EDGE if teeth else EDGE | {"fill": "none"})
    circles = [(blank.hub, EDGE), (blank.bore, HOLE), (blank.largest_bore, DASHED)]
    for diameter, look in [*circles, (blank.pitch, CHAIN)]:
        if diameter:
            canvas.circle(diameter * scale / 2, look)
    edge = max(blank.outside, blank.pitch, blank.hub) * scale / 2
    canvas.path([(-edge - 8, 0), (edge + 8, 0)], CHAIN)
    canvas.path([(0, -edge - 8), (0, edge + 8)], CHAIN)
    for diameter, gap, name in ((blank.pitch, 34, "pitch"), (blank.outside, 62, "outside")):
        if diameter:
            canvas.diameter(diameter * scale / 2, 0, edge + gap, f"Ø{figure(diameter, 5)} {name}")
    return canvas


def section(blank: Blank, labels: Mapping[str, str], name: str, title: str) -> Canvas:
    """`name` must be unique on the page."""
    canvas = Canvas(-VIEW_WIDTH / 2, -VIEW_HEIGHT / 2, VIEW_WIDTH, VIEW_HEIGHT, title)
    scale = scale_of(blank)
    tip, pitch, root, hub, bore = (
        each * scale / 2 for each in (blank.outside, blank.pitch, blank.root, blank.hub, blank.bore)
    )
    left, right = -blank.overall * scale / 2, blank.overall * scale / 2
    face_left = -blank.face * scale / 2 if blank.hubs == 2 else left
    face_right = face_left + blank.face * scale

    profile = [(face_left, root or tip), (face_right, root or tip)]
    if blank.hubs:
        profile += [(face_right, hub), (right, hub)]
    if blank.hubs == 2:
        profile = [(left, hub), (face_left, hub), *profile]
    cut = canvas.hatching(name)
    canvas.path([*profile, *((x, -y) for x, y in reversed(profile))], cut, closed=True)
    for side in (1, -1):
        if root:
            # By convention teeth are not hatched.
            canvas.box(face_left, side * root, face_right, side * tip, EDGE)
        if pitch:
            canvas.path([(face_left - 6, side * pitch), (face_right + 6, side * pitch)], CHAIN)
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


def rack_profile(module_mm: float, pressure_angle_deg: float, title: str) -> Canvas:
    """Three standard teeth in the normal section, with their depth centered on y = 0."""
    canvas = Canvas(-150, -VIEW_HEIGHT / 2, VIEW_WIDTH, VIEW_HEIGHT, title)
    module, slope = 28, math.tan(math.radians(pressure_angle_deg))
    pitch, half_depth = math.pi * module, (1 + STANDARD_DEDENDUM) / 2 * module
    half_tip = pitch / 4 - module * slope
    half_root = min(pitch / 4 + STANDARD_DEDENDUM * module * slope, pitch / 2)
    tooth = [(-half_root, 1), (-half_tip, -1), (half_tip, -1), (half_root, 1)]
    teeth = [(at * pitch + x, side * half_depth) for at in (-1, 0, 1) for x, side in tooth]
    end = 1.5 * pitch
    profile = [(-end, half_depth), *teeth, (end, half_depth)]
    # The back has no edge, because the rack's height is not listed.
    canvas.path([*profile, (end, 70), (-end, 70)], {"fill": EDGE["fill"]}, closed=True)
    canvas.path(profile, EDGE | {"fill": "none"})
    canvas.path([(-end - 8, module - half_depth), (end + 8, module - half_depth)], CHAIN)
    words = f"{figure(math.pi * module_mm, 5)} pitch"
    canvas.width_between((-pitch, -half_depth), (0, -half_depth), -half_depth - 18, words)
    depth = figure((1 + STANDARD_DEDENDUM) * module_mm, 5)
    canvas.diameter(half_depth, pitch, end + 36, f"{depth} deep")
    return canvas
