"""What a design's name and notes may hold. Pages and API are checked by these same rules."""

import re

from django.core.exceptions import ValidationError

LONGEST_NOTES, MOST_LINES = 10_000, 200
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def check_notes(text: str) -> None:
    if _CONTROL.search(text):
        raise ValidationError("Control characters are not allowed.")
    if len(text.splitlines()) > MOST_LINES:
        raise ValidationError(f"At most {MOST_LINES} lines are allowed.")


def check_name(text: str) -> None:
    check_notes(text)
    if len(text.splitlines()) > 1 or "\t" in text:
        raise ValidationError("A name is one line, with no tabs.")
