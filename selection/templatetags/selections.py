"""Template filters for the pairs in a selection."""

from django import template

from ratings.forms.check import check_url
from ratings.part_pairs import SETTLED_BY_PARTS
from selection.search.paes import name_of
from selection.search.paes_results import PaesPair

register = template.Library()
register.filter("check_url", check_url)
register.filter("pair_name", name_of)


@register.filter
def stock_check_url(pair: PaesPair) -> str:
    """The check page for the stock gears that match a PAES pair, under the same duty."""
    if pair.stock is None:
        return ""
    of_the_pair = (*SETTLED_BY_PARTS, "face_width_mm", "driver", "driven")
    duty = {name: value for name, value in pair.check_request.items() if name not in of_the_pair}
    parts = {"driver_part": pair.stock.driver_part, "driven_part": pair.stock.driven_part}
    return check_url(parts | duty)
