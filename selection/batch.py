"""Many stock searches in one request."""

from dataclasses import dataclass
from typing import Any

from rest_framework.exceptions import ValidationError

from catalog.api.errors import field_errors
from catalog.working import Refusal
from selection import calculations
from selection.search.stock.problem import MOST_EFFORT, Effort
from selection.search.stock.results import StockSelection
from selection.serializers import LARGEST_BATCH

# About a minute's work: enough for a full batch of two-stage searches.
BATCH_EFFORT = 15 * MOST_EFFORT
# A drive is some 6 kB of JSON for each stage.
MOST_DRIVES = 10_000


@dataclass(frozen=True)
class Rejected:
    errors: dict[str, list[str]]


def answer_each(requests: Any, *, with_prices: bool) -> list[StockSelection | Rejected]:
    if not isinstance(requests, list):
        raise Refusal("Send a list of stock requests.")
    if len(requests) > LARGEST_BATCH:
        raise Refusal(f"A batch holds up to {LARGEST_BATCH} requests; this has {len(requests):,}.")
    answers: list[StockSelection | Rejected] = []
    effort_left, drives_left = BATCH_EFFORT, MOST_DRIVES
    for request in requests:
        effort = Effort()
        try:
            if effort_left <= 0 or drives_left <= 0:
                raise Refusal(
                    f"The batch has used its limit on effort, or its {MOST_DRIVES:,} drives. "
                    "Send the rest in another.",
                    code="batch_too_large",
                )
            answer = calculations.stock(request, with_prices=with_prices, effort=effort)
            drives_left -= len(answer.drives)
            answers.append(answer)
        except (Refusal, ValidationError) as error:
            answers.append(Rejected(field_errors(error)))
        effort_left -= MOST_EFFORT - effort.left
    return answers
