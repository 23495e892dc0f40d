"""Every method that rates a described pair. A new one needs its file and an entry here."""

from ratings.methods import bs436, bs545, bs721, cross_morse, hpc_formula, iso6336, lewis, paes
from ratings.methods.method import Method
from ratings.methods.results import IsoRating, WormRating
from ratings.methods.service import paes_factor

_METHODS = (
    Method(
        "paes",
        "PAES",
        "PAES 306:2000; PAES 307:2001",
        "Bending only, read from printed grids. It says nothing of wear, and its helical grids "
        "are too high.",
        paes.rate,
        factor=paes_factor,
        # Some columns are printed at two thirds of their value.
        torque_rebound=1.7,
        # The 1,600 rpm column is low.
        spur_torque_rebound=1.13,
    ),
    Method(
        "lewis",
        "Lewis",
        "Lewis formula with Barth's factor",
        "Bending only, with one tooth carrying the whole load at its tip. It says nothing of wear "
        "or of life.",
        lewis.rate,
        factor=paes_factor,
    ),
    Method(
        "cross-morse",
        "Cross+Morse",
        "Cross+Morse, Spur Gear Selection",
        "Bending and wear, for 26,000 hours at 12 a day. It is BS 436 in metric form, with finer "
        "tables.",
        cross_morse.rate,
    ),
    Method(
        "bs436",
        "BS 436",
        "BS 436:1940, as given by HPC",
        "Bending and wear, from stresses found by experience. In unhardened steel wear governs, "
        "far below the bending limit.",
        bs436.rate,
    ),
    Method(
        "bs545",
        "BS 545",
        "BS 545:1949, as given by HPC",
        "Bending and wear of straight bevel gears, allowing for the taper of their teeth.",
        bs545.rate,
    ),
    Method(
        "bs721",
        "BS 721",
        "BS 721:1937, as given by HPC",
        "Bending and wear of a worm and wheel, by the pairing of their materials. It does not "
        "check that the housing can shed the heat.",
        bs721.rate,
        result=WormRating,
    ),
    Method(
        "hpc-formula",
        "HPC formula",
        "HPC Europe, formula method",
        "A shortened BS 436, with one form factor for every gear and no credit for a helix.",
        hpc_formula.rate,
    ),
    Method(
        "iso6336",
        "ISO 6336",
        "ISO 6336-1 and -2:2006, ISO 6336-3:2019",
        "Pitting and root fatigue from the real tooth shape, with accuracy, oil, finish and life. "
        "It allows no pitting at all, so it is hard on soft steel.",
        iso6336.rate,
        result=IsoRating,
        # The oil film improves with speed.
        torque_rebound=1.15,
    ),
)
METHODS = {method.slug: method for method in _METHODS}
