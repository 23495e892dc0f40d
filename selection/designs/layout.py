"""The outlines that a snapshot keeps for its DXF."""

from collections.abc import Sequence

import numpy as np

from catalog.drawings.pairs import bevel_section, crossed_blanks
from catalog.geometry.placement import PlacedGear, can_be_placed
from catalog.geometry.results import PairGeometry
from catalog.working import Refusal
from selection.designs.snapshot import Outline
from selection.drawings import placed_train

FLANK_POINTS = 12
DECIMALS = 6


def outlines_of(stages: Sequence[PairGeometry]) -> list[Outline]:
    """Empty if the figures leave no tooth to draw."""
    if stages and not can_be_placed(stages[0]):
        return _out_of_plane(stages[0])
    try:
        gears = [gear for pair in placed_train(stages, FLANK_POINTS) for gear in pair]
    except Refusal:
        return []
    return [_outline(index, gear) for index, gear in enumerate(gears)]


def _outline(index: int, placed: PlacedGear) -> Outline:
    if placed.center_x_mm is None:
        return Outline(index, placed.outline.round(DECIMALS).tolist())
    teeth = placed.gear.teeth or 1
    one_tooth = placed.outline[: len(placed.outline) // teeth] - np.array([placed.center_x_mm, 0])
    return Outline(
        index,
        one_tooth.round(DECIMALS).tolist(),
        teeth,
        float(placed.center_x_mm),
        placed.gear.pitch_diameter_mm,
        placed.rim_radius_mm and 2 * placed.rim_radius_mm,
    )


def _out_of_plane(pair: PairGeometry) -> list[Outline]:
    if pair.kind == "bevel":
        blanks, teeth, _ = bevel_section(pair)
        shapes = [[blank, *sides] for blank, sides in zip(blanks, teeth, strict=True)]
    else:
        shapes = [[blank] for blank in reversed(crossed_blanks(pair)[0])]
    return [
        Outline(index, shape.round(DECIMALS).tolist())
        for index, of_gear in enumerate(shapes)
        for shape in of_gear
    ]
