"""Designs to test with."""

from selection.designs import storing
from selection.designs.taking import take
from selection.tests.duties import SPUR_ANNEX, STOCK_DUTY

PAIR = {"driver": {"teeth": 20}, "driven": {"teeth": 40}, "driver_rpm": 200, "hours_per_day": 12}
INPUTS = {
    "paes": SPUR_ANNEX,
    "stock": STOCK_DUTY,
    "hpc": {
        **{"torque_nm": 5, "driver_teeth": 20, "driven_teeth": 40},
        **{"driver_rpm": 200, "hours_per_day": 8},
    },
    "check": {"kind": "spur", "module_mm": 4, "face_width_mm": 40, "power_w": 100, **PAIR},
}


def saved(owner, calculation="paes", name="Conveyor", notes="", choice=None, inputs=None):
    taken = take(calculation, inputs or INPUTS[calculation], choice, with_prices=True)
    return storing.create(owner, name, notes, storing.result_fields(taken))
