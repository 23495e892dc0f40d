"""What every calculation hands back beside its answer: steps, warnings, or a refusal."""

import math
from dataclasses import dataclass
from typing import Any, NewType

# A part inside a result: a copy of its figures, in the shape that the API gives every part.
PartData = NewType("PartData", dict[str, Any])


@dataclass(frozen=True)
class Step:
    label: str
    formula: str
    value: float
    unit: str
    source: str


@dataclass(frozen=True)
class Notice:
    """A warning. Programs go by `code`; `message` is for people."""

    code: str
    message: str


class Refusal(Exception):
    """Input that a calculation will not answer. `field` is its API name, or empty for the whole."""

    def __init__(self, message: str, field: str = "", code: str = "invalid") -> None:
        super().__init__(message)
        self.message = message
        self.field = field
        self.code = code


def figure(value: float, digits: int = 4) -> str:
    """A number for reading: `digits` significant figures, with every whole digit kept.

    >>> figure(2343.7), figure(0.31724, 3), figure(75.0), figure(170021.4)
    ('2,344', '0.317', '75', '170,021')
    """
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 9)
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
