"""HPC Europe's quick method: torque = a range's indicative torque × A·B·C·D.

The torque is the driving gear's. For a worm it is the wheel's, and A is left out.
"""

import math
from dataclasses import dataclass

from catalog.working import Step
from ratings.methods.ledger import Ledger
from ratings.methods.reference import Tables

SOURCE = "HPC Europe, quick method"


@dataclass(frozen=True)
class Running:
    driver_teeth: int
    driven_teeth: int
    driver_rpm: float
    hours_per_day: float


def weighting(running: Running, tables: Tables, *, worm: bool) -> tuple[float, list[Step]]:
    """The product of the factors, with its working."""
    readings = {
        "A": ("driver_teeth", running.driver_teeth),
        "B": ("driven_teeth", running.driven_teeth),
        "C": ("driver_rpm", running.driver_rpm),
        "D": ("hours_per_day", running.hours_per_day),
    }
    if worm:
        del readings["A"]
    ledger, factors = Ledger(tables, SOURCE), []
    for letter, (field, value) in readings.items():
        factors.append(float(ledger.look_up(f"hpc-{letter.lower()}", float(value), letter)))
        if refusal := ledger.refusal(0):
            refusal.field = field
            raise refusal
    product = ledger.step("Weighting", "·".join(readings), math.prod(factors))
    return product, list(ledger.steps(0))
