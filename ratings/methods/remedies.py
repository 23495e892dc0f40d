"""What would help a pair that falls short. Each remedy is rated by every method, not guessed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from catalog.geometry.arrays import Floats
from catalog.geometry.bevel import cone_distance_mm
from catalog.working import figure
from ratings.methods.case import Case
from ratings.methods.loaded_pair import LoadedPair
from ratings.methods.reference import Tables
from ratings.methods.registry import METHODS
from ratings.methods.scope import WIDEST_FACE

# ISO 54, first choice.
MODULES_MM = np.array(
    [0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 40, 50]
)
# The customary limit on a bevel's face, as a share of its cone distance.
WIDEST_BEVEL_FACE = 1 / 3
FACES_TRIED = 60
ENOUGH = "it passes every method that covers it"


@dataclass(frozen=True)
class Remedy:
    code: str
    message: str
    # Whether this change alone is enough.
    enough: bool


def remedies_for(loaded: LoadedPair, failed: Sequence[str], tables: Tables) -> list[Remedy]:
    """`failed` names the methods that the pair fails."""
    found = (remedy(loaded, failed, tables) for remedy in (_hardened, _wider, _larger))
    return sorted(filter(None, found), key=lambda remedy: not remedy.enough)


def _margins(case: Case, failed: Sequence[str], tables: Tables) -> Floats:
    """Capacity over what is required, by the least method; NaN unless the failure is retried."""
    margins, retried = np.full(case.count, np.nan), np.zeros(case.count, bool)
    for method in METHODS.values():
        required = (case.power_w or math.nan) * method.factor(case.service, tables).value
        margin = method.run(case, tables).capacity_w / required
        margins = np.fmin(margins, margin)
        if method.slug in failed:
            retried |= ~np.isnan(margin)
    return np.where(retried, margins, np.nan)


def _remedy(code: str, changes: Sequence[str], margins: Floats) -> Remedy | None:
    """The first change that is enough, or else how far the best one gets."""
    if np.isnan(margins).all():
        return None
    if (margins >= 1).any():
        return Remedy(code, f"With {changes[int(np.argmax(margins >= 1))]}, {ENOUGH}.", True)
    best = int(np.nanargmax(margins))
    share = f"{math.floor(margins[best] * 100)}%"
    message = f"With {changes[best]}, the lowest rating is still only {share} of what is required."
    return Remedy(code, message, False)


def _hardened(loaded: LoadedPair, failed: Sequence[str], tables: Tables) -> Remedy | None:
    driver, driven = (tables.materials.get(each.hardens_to, each) for each in loaded.materials)
    if (driver, driven) == loaded.materials:
        return None
    names = dict.fromkeys(each.name for each in (driver, driven) if each not in loaded.materials)
    change = f"hardened teeth (rated as “{'” and “'.join(names)}”)"
    case = replace(loaded, materials=(driver, driven)).case()
    return _remedy("harden", [change], _margins(case, failed, tables))


def _wider(loaded: LoadedPair, failed: Sequence[str], tables: Tables) -> Remedy | None:
    pair, module = loaded.pair, loaded.pair.tooth_module_mm
    widest = WIDEST_FACE * module
    if pair.kind == "bevel":
        cone = cone_distance_mm(module, np.array(pair.teeth, float), pair.shafts_deg)
        widest = WIDEST_BEVEL_FACE * float(cone)
    if pair.kind == "worm" or pair.face_width_mm is None:
        return None
    faces = np.unique(np.floor(np.linspace(pair.face_width_mm, widest, FACES_TRIED)))
    faces = faces[faces > pair.face_width_mm]
    if not faces.size:
        return None
    case = loaded.case(faces.size)
    case = replace(case, mesh=replace(case.mesh, face_width_mm=faces))
    changes = [f"a {figure(face)} mm face" for face in faces]
    changes[-1] += " (about the widest that is usual)"
    return _remedy("widen", changes, _margins(case, failed, tables))


def _larger(loaded: LoadedPair, failed: Sequence[str], tables: Tables) -> Remedy | None:
    """The same teeth and proportions, scaled up."""
    pair = loaded.pair
    given = pair.module_mm or pair.tooth_module_mm
    modules = MODULES_MM[np.greater(MODULES_MM, given * 1.001)]
    if not modules.size:
        return None
    case, scale = loaded.case(modules.size), modules / given
    turned, worm = case.mesh.set_outside_diameter_mm, case.worm_pitch_diameter_mm
    mesh = replace(
        case.mesh,
        normal_module_mm=case.mesh.normal_module_mm * scale,
        face_width_mm=case.mesh.face_width_mm * scale,
        set_center_distance_mm=None,
        set_outside_diameter_mm=None if turned is None else turned * scale,
    )
    case = replace(case, mesh=mesh, worm_pitch_diameter_mm=None if worm is None else worm * scale)
    system = pair.module_system if pair.module_mm else "normal"
    name = f"{system} module" if pair.helix_angle_deg else "module"
    other, sizes = ("face", mesh.face_width_mm) if worm is None else ("worm", worm * scale)
    changes = [
        f"{name} {module:g}, the same teeth and a {figure(size, 3)} mm {other}"
        for module, size in zip(modules, sizes, strict=True)
    ]
    return _remedy("larger_module", changes, _margins(case, failed, tables))
