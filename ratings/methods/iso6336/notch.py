"""ISO 6336-3: how much a root's fillet raises its stress."""

import numpy as np

from catalog.geometry.arrays import Floats, power


def correction_for(slenderness: Floats, notch: Floats) -> Floats:
    """YS, from L, the root's chord over the load's arm, and the notch parameter qs."""
    return np.asarray((1.2 + 0.13 * slenderness) * power(notch, 1 / (1.21 + 2.3 / slenderness)))
