"""Running a calculation, picking one of its answers, and taking a snapshot of that."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from catalog.inputs.api_fields import StrictSerializer
from catalog.working import Refusal
from ratings.serializers import LoadedPairSerializer
from selection import calculations, serializers
from selection.designs import describing
from selection.designs.snapshot import Snapshot
from selection.search.paes_results import PaesPair, PaesSelection

# A PAES pair's name, or the place of a drive or an HPC match in its list, from 1.
Choice = str | int | None

INPUTS: dict[str, type[StrictSerializer]] = {
    "paes": serializers.PaesSerializer,
    "stock": serializers.StockSerializer,
    "hpc": serializers.HpcSerializer,
    "check": LoadedPairSerializer,
}
PAES_CHOICES = {
    "recommended": "The standard's answer",
    "passes_lewis": "The nearest pair that passes the Lewis check",
    "conservative": "The nearest pair that passes every check",
}


@dataclass(frozen=True)
class Taken:
    calculation: str
    inputs: dict[str, Any]
    choice: Choice
    # The calculation's whole result, of which the snapshot describes one answer.
    result: Any
    snapshot: Snapshot


def take(
    calculation: str, data: Any, choice: Choice, *, with_prices: bool, same_as: str = ""
) -> Taken:
    """`same_as` is an earlier answer to look for in a list, whose order may have changed since."""
    inputs = INPUTS[calculation].read(data)
    result: Any
    if calculation == "paes":
        result, choice = calculations.paes(inputs), choice or "recommended"
        snapshot = describing.of_paes(inputs, result, _paes_pair(result, choice))
    elif calculation == "stock":
        result = calculations.stock(inputs, with_prices=with_prices)
        choice = _place([each.summary for each in result.drives], choice, same_as, result)
        snapshot = describing.of_stock(inputs, result, result.drives[choice - 1])
    elif calculation == "hpc":
        result = calculations.hpc(inputs, with_prices=with_prices)
        choice = _place([*map(describing.name_of_match, result.matches)], choice, same_as, result)
        snapshot = describing.of_hpc(inputs, result, result.matches[choice - 1])
    else:
        if choice is not None:
            raise Refusal("A check has one answer: leave this out.", "choice")
        result = calculations.check(inputs)
        snapshot = describing.of_check(inputs, result, with_prices=with_prices)
    return Taken(calculation, inputs, choice, result, snapshot)


def _no_answer(result: Any) -> Refusal:
    hints = [hint.message for hint in result.hints]
    return Refusal(" ".join(["Nothing fits this duty.", *hints]), code="no_answer")


def _paes_pair(selection: PaesSelection, choice: Choice) -> PaesPair:
    if choice not in PAES_CHOICES:
        raise Refusal(f"For PAES this is one of: {', '.join(PAES_CHOICES)}.", "choice")
    if selection.recommended is None:
        raise _no_answer(selection)
    if choice == "passes_lewis" and selection.recommended.checks[0].passes:
        return selection.recommended
    pair: PaesPair | None = getattr(selection, str(choice))
    if pair is None:
        raise Refusal("No pair in the standard passes that for this duty.", "choice", "no_answer")
    return pair


def _place(answers: Sequence[str], choice: Choice, same_as: str, result: Any) -> int:
    if not answers:
        raise _no_answer(result)
    in_list = isinstance(choice, int) and 1 <= choice <= len(answers)
    if same_as and not (in_list and answers[int(choice or 1) - 1] == same_as):
        return answers.index(same_as) + 1 if same_as in answers else 1
    if choice is not None and not in_list:
        raise Refusal(f"Give a place in the list, from 1 to {len(answers)}.", "choice")
    return int(choice or 1)
