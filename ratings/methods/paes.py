"""The rating grids of PAES 306:2000 (spur) and PAES 307:2001 (helical), for a given pair.

The smaller gear is looked up at its own speed, linearly between rows and between columns.
"""

import numpy as np

from catalog.geometry.arrays import Floats, Indices
from catalog.working import figure
from ratings.methods import lewis, scope
from ratings.methods.declarations import LEWIS_FAMILY, STRENGTH
from ratings.methods.figures import LEWIS_STRESS
from ratings.methods.method import Method
from ratings.methods.reference import PaesGrids
from ratings.methods.service import paes_factor
from ratings.methods.tables import ROUNDING, Place, between
from ratings.methods.worksheet import Worksheet

# The Lewis stress of steel 1045, for which the grids are printed.
GRID_STRESS_MPA = 206.84
# PAES 306 allows 3140 this much more. PAES 307 rates nothing above 1045.
BEST_SPUR_STEEL = 1.5
# A module given in the other system, or as a diametral pitch, arrives rounded.
MODULE_TOLERANCE = 1e-3


def rate(sheet: Worksheet) -> None:
    scope.covers(sheet, *METHOD.kinds)
    scope.one_mate_each(sheet)
    scope.table_teeth(sheet)
    lewis.state_limits(sheet)
    case, mesh, grids = sheet.case, sheet.case.mesh, sheet.tables.grids
    grid = _grid_of(sheet, grids)
    sheet.refuse(
        case.is_helical & (mesh.overlap_ratio < 1 - ROUNDING),
        "The helical grids need an overlap ratio of at least 1: widen the face.",
        "face_width_mm",
    )

    driver_is_smaller = mesh.teeth[0] <= mesh.teeth[1]
    teeth = sheet.step("Teeth looked up", "of the smaller gear", mesh.teeth.min(axis=0))
    rpm = sheet.step("Speed looked up", "of the smaller gear", case.rpm.max(axis=0), "rpm")
    printed = _read(sheet, grids, grid, teeth, rpm)

    strength = sheet.material("lewis_stress_mpa").min(axis=0) / GRID_STRESS_MPA
    best = np.where(case.is_helical, 1, BEST_SPUR_STEEL)
    steel = sheet.step(
        "Material factor", "the weaker gear's, against 1045", np.fmin(strength, best)
    )
    sheet.warn(
        case.is_helical & (strength > 1 + ROUNDING),
        "rated_as_1045",
        "PAES 307 rates only steel 1045, so the stronger steel gets no more.",
    )
    narrower = np.minimum(mesh.face_width_mm / grids.face_width_mm[grid], 1)
    face = sheet.step("Face factor", "face / the standard's face, at most 1", narrower)
    rating = printed * steel.round(9) * face
    rated = np.array([driver_is_smaller, ~driver_is_smaller])
    sheet.limit("strength", "grid × material × face", np.where(rated, rating, np.inf))


def _grid_of(sheet: Worksheet, grids: PaesGrids) -> Indices:
    mesh = sheet.case.mesh
    same_helix = np.abs(np.degrees(mesh.helix_rad)[:, None] - grids.helix_angle_deg) < 1e-6
    mismatch = np.abs(mesh.transverse_module_mm[:, None] / grids.module_mm - 1)
    matches = same_helix & (mismatch < MODULE_TOLERANCE)
    sheet.refuse(
        ~same_helix.any(axis=1), "PAES has grids for helices of 30° and 45°.", "helix_angle_deg"
    )
    modules = ", ".join(map(figure, sorted(set(grids.module_mm.tolist()))))
    sheet.refuse(
        ~matches.any(axis=1),
        lambda at: (
            f"PAES has grids for modules {modules}, "
            "transverse on a helical gear; this pair's is "
            f"{figure(mesh.transverse_module_mm[at])}."
        ),
        "module_mm",
    )
    return np.asarray(matches.argmax(axis=1))


def _read(sheet: Worksheet, grids: PaesGrids, grid: Indices, teeth: Floats, rpm: Floats) -> Floats:
    fewest, most, slowest, fastest = *grids.teeth[[0, -1]], *grids.rpm[[0, -1]]
    sheet.refuse(
        (teeth < fewest) | (teeth > most),
        f"The PAES grids cover a smaller gear of {fewest:g} to {most:g} teeth.",
    )
    sheet.refuse(
        rpm > fastest * (1 + ROUNDING),
        lambda at: (
            f"The PAES grids end at {figure(fastest)} rpm; the smaller gear turns at "
            f"{figure(rpm[at])} rpm."
        ),
        "driver_rpm",
    )
    # The grids are read as one tall table.
    within = np.interp(teeth, grids.teeth, np.arange(len(grids.teeth)))
    rows = Place.at(grid * len(grids.teeth) + within)
    columns = Place.at(np.interp(rpm, grids.rpm, np.arange(len(grids.rpm))))
    flags = grids.flags.reshape(-1, len(grids.rpm))
    touched = np.bitwise_or.reduce(
        [flags[r, c] for r in (rows.lower, rows.upper) for c in (columns.lower, columns.upper)]
    )
    present = int(np.bitwise_or.reduce(touched))
    for bit, note in enumerate(grids.notes):
        if present >> bit & 1:
            sheet.warn(touched >> bit & 1 == 1, "table_misprint", note)
    printed = between(grids.power_w.reshape(flags.shape), rows, columns)
    return sheet.step(
        "Grid rating",
        f"linear between entries; below {slowest:g} rpm, that column's torque",
        printed * np.minimum(rpm / slowest, 1),
        "W",
        lambda at: grids.sources[grid[at]],
    )


METHOD = Method(
    "paes",
    "PAES",
    "PAES 306:2000; PAES 307:2001",
    "Bending only, read from printed grids. It says nothing of wear, and its helical grids "
    "are too high.",
    rate,
    factor=paes_factor,
    # Some columns are printed at two thirds of their value.
    torque_rebound=1.7,
    # The 1,600 rpm column is low.
    spur_torque_rebound=1.13,
    figures=(LEWIS_STRESS,),
    kinds=("spur", "helical"),
    modes=(STRENGTH,),
    member_of=LEWIS_FAMILY,
    can_search=True,
)
