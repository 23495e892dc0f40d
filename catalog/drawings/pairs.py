"""A pair in mesh, to scale."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
from django.utils.safestring import SafeString

from catalog.drawings.canvas import CHAIN, EDGE, HOLE, Canvas
from catalog.geometry.arrays import Floats
from catalog.geometry.placement import PlacedGear, can_be_placed, placed_pair
from catalog.geometry.results import GearGeometry, PairGeometry
from catalog.working import Refusal, figure

WIDTH, TALLEST, MARGIN = 480, 330, 12
CAPTION_HEIGHT = 58
DETAIL_HEIGHT, DETAIL_MODULES = 240, 17
# Past this many teeth they are finer than a line, and the gear is drawn as its tip circle.
MOST_TEETH_DRAWN = 300
FILLS = ("#cfe0fb", "#e3e8ef")


def circle(center_x: float, radius: float, steps: int = 120) -> Floats:
    angles = np.linspace(0, 2 * np.pi, steps, endpoint=False)
    return np.column_stack((center_x + radius * np.cos(angles), radius * np.sin(angles)))


class View:
    """A canvas scaled to hold some shapes given in mm, with room below them for a dimension."""

    def __init__(self, shapes: Sequence[Floats], title: str, width: float = WIDTH) -> None:
        points = np.concatenate(shapes)
        (left, low), (right, high) = points.min(axis=0), points.max(axis=0)
        self.scale = min((width - 2 * MARGIN) / (right - left), TALLEST / (high - low))
        self.middle, self.bottom = (left + right) / 2 * self.scale, high * self.scale
        top = low * self.scale - MARGIN
        height = round(self.bottom - top + CAPTION_HEIGHT)
        self.canvas = Canvas(round(self.middle - width / 2), round(top), width, height, title)

    def shape(self, points: Floats, look: dict[str, str], *, closed: bool = True) -> None:
        self.canvas.path((points * self.scale).tolist(), look, closed=closed)

    def gear(self, placed: PlacedGear, fill: str) -> None:
        center, look = placed.center_x_mm, EDGE | {"fill": fill, "stroke-width": "0.9"}
        outline = placed.outline
        if center is not None and (placed.gear.teeth or 0) > MOST_TEETH_DRAWN:
            outline = circle(center, (placed.gear.outside_diameter_mm or 0) / 2, 360)
        if center is not None and placed.rim_radius_mm:
            self.shape(circle(center, placed.rim_radius_mm, 360), look)
            look = look | {"fill": HOLE["fill"]}
        self.shape(outline, look)

    def axis(self, placed: PlacedGear) -> None:
        if placed.center_x_mm is not None:
            self.shape(circle(placed.center_x_mm, _rolling_radius(placed.gear)), CHAIN)
            x = placed.center_x_mm * self.scale
            self.canvas.path(
                [(x - 6, 0), (x + 6, 0), (x, 0), (x, -6), (x, 6)], EDGE | {"fill": "none"}
            )

    def distance(self, from_mm: float, to_mm: float) -> None:
        words = f"{figure(abs(to_mm - from_mm), 5)} mm"
        left, right = sorted((from_mm * self.scale, to_mm * self.scale))
        self.canvas.width_between((left, 8), (right, 8), self.bottom + 12, words)

    def caption(self, words: str) -> None:
        self.canvas.text(self.middle, self.bottom + CAPTION_HEIGHT - 8, words)


def _rolling_radius(gear: GearGeometry) -> float:
    return (gear.working_diameter_mm or gear.pitch_diameter_mm or 0) / 2


def _placed(pair: PairGeometry, flank_points: int) -> list[tuple[PlacedGear, str]]:
    """Each gear with its fill, a ring first. Empty if the figures leave no tooth to draw."""
    try:
        gears = zip(placed_pair(pair, flank_points), FILLS, strict=True)
    except Refusal:
        return []
    return sorted(gears, key=lambda each: each[0].rim_radius_mm is None)


def pair_drawing(pair: PairGeometry) -> SafeString | None:
    if not can_be_placed(pair):
        return _bevel(pair) if pair.kind == "bevel" else _crossed(pair)
    gears = _placed(pair, 6)
    if not gears:
        return None
    rims = [circle(0, each.rim_radius_mm) for each, _ in gears if each.rim_radius_mm]
    view = View([*(each.outline for each, _ in gears), *rims], "The pair in mesh, to scale")
    for placed, fill in gears:
        view.gear(placed, fill)
    for placed, _ in gears:
        view.axis(placed)
    view.distance(0, pair.center_distance_mm or 0)
    view.caption(_teeth(pair))
    return view.canvas.markup()


def _teeth(pair: PairGeometry) -> str:
    driver = (
        f"{pair.driver.teeth}-start worm" if pair.kind == "worm" else f"{pair.driver.teeth} teeth"
    )
    driven = f"{pair.driven.teeth} teeth" if pair.driven.teeth else "a rack"
    return f"{driver} (blue) driving {driven}"


def mesh_detail(pair: PairGeometry) -> SafeString | None:
    """The teeth around the pitch point, enlarged, with the line of centers upright."""
    gears = _placed(pair, 12) if can_be_placed(pair) else []
    if not gears:
        return None
    first = next(each for each, _ in gears if each.center_x_mm is not None)
    pitch_x = (first.center_x_mm or 0) + _rolling_radius(first.gear)
    reach = DETAIL_MODULES * pair.transverse_module_mm
    canvas = Canvas(-WIDTH / 2, -DETAIL_HEIGHT / 2, WIDTH, DETAIL_HEIGHT, "The teeth in mesh")
    for placed, fill in gears:
        # What lies far outside the picture collapses onto a box around it.
        points = np.clip(placed.outline - np.array([pitch_x, 0]), -reach, reach)
        on_box = np.trunc(points / reach) @ np.array([1, 3])
        same_side = (on_box != 0) & (on_box == np.roll(on_box, 1)) & (on_box == np.roll(on_box, -1))
        look = EDGE | {"fill": fill}
        if placed.rim_radius_mm:
            canvas.box(-WIDTH, -WIDTH, WIDTH, WIDTH, look)
            look = HOLE
        canvas.path((points[~same_side, ::-1] * WIDTH / reach).tolist(), look, closed=True)
    return canvas.markup()


def _corners(points: Sequence[complex]) -> Floats:
    return np.array([(point.real, point.imag) for point in points])


def bevel_section(pair: PairGeometry) -> tuple[list[Floats], list[list[Floats]], list[Floats]]:
    """Blanks, teeth and axes, cut through both shafts. The apex is the origin, the driver on −x."""
    cone = pair.cone_distance_mm or math.nan
    inner = 1 - (pair.face_width_mm or cone / 3) / cone
    blanks, teeth, axes = [], [], []
    for gear, turn in ((pair.driver, 180), (pair.driven, 180 - pair.shaft_angle_deg)):
        axis = cmath.rect(1, math.radians(turn))
        along = cmath.rect(1, math.radians(gear.pitch_angle_deg or 0))
        tip, root = (
            along * complex(cone, gear.addendum_mm),
            along * complex(cone, -gear.dedendum_mm),
        )
        tooth = [tip * inner, tip, root, root * inner]
        body = [root * inner, root, root.conjugate(), root.conjugate() * inner]
        blanks.append(_corners([each * axis for each in body]))
        teeth.append([_corners([each * axis for each in side]) for side in (tooth, np.conj(tooth))])
        axes.append(_corners([0, axis * (max(root.real, 0) + cone / 4)]))
    return blanks, teeth, axes


def _bevel(pair: PairGeometry) -> SafeString:
    blanks, teeth, axes = bevel_section(pair)
    view = View([*axes, *teeth[0], *teeth[1]], "Section through both shafts, to scale")
    for blank, sides, fill in zip(blanks, teeth, FILLS, strict=True):
        for shape in (blank, *sides):
            view.shape(shape, EDGE | {"fill": fill, "fill-opacity": "0.8"})
    for line in axes:
        view.shape(line, CHAIN, closed=False)
    view.caption(f"{_teeth(pair)}, shafts at {figure(pair.shaft_angle_deg)}°")
    return view.canvas.markup()


def crossed_blanks(pair: PairGeometry) -> tuple[list[Floats], list[Floats]]:
    """Blanks and axes, seen along the line of centers. The driver is last, to be in front."""
    face = pair.face_width_mm or 10 * pair.normal_module_mm
    blanks, axes = [], []
    for gear, turn in ((pair.driven, pair.shaft_angle_deg), (pair.driver, 0)):
        axis, radius = cmath.rect(1, math.radians(turn)), (gear.outside_diameter_mm or 0) / 2
        corners = [
            complex(x * face / 2, y * radius) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))
        ]
        blanks.append(_corners([each * axis for each in corners]))
        axes.append(_corners([axis * (face + radius) * end for end in (-0.8, 0.8)]))
    return blanks, axes


def _crossed(pair: PairGeometry) -> SafeString:
    blanks, axes = crossed_blanks(pair)
    view = View([*blanks, *axes], "The crossed pair along its line of centers, to scale")
    for blank, line, fill in zip(blanks, axes, FILLS[::-1], strict=True):
        view.shape(blank, EDGE | {"fill": fill})
        view.shape(line, CHAIN, closed=False)
    view.caption(f"{_teeth(pair)}, shafts at {figure(pair.shaft_angle_deg)}°")
    return view.canvas.markup()
