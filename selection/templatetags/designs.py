"""Template tags for keeping a result, and for showing one that is kept."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.template import RequestContext

from selection.designs.bom import money
from selection.designs.describing import name_of_match
from selection.designs.taking import PAES_CHOICES
from selection.search.paes import name_of

register = template.Library()
register.filter("money", money)


@dataclass(frozen=True)
class Keepable:
    label: str
    query: str
    has_layout: bool = True


@register.simple_tag(takes_context=True)
def keepable_answers(context: RequestContext, calculation: str) -> list[Keepable]:
    """The answer that a result's page shows, then any other that it offers."""
    selection: Any = context.get("selection")

    def query(choice: object) -> str:
        asked = context.request.GET.copy()
        for name in asked.keys() - context["form"].fields.keys():
            del asked[name]
        if choice:
            asked["choice"] = str(choice)
        return asked.urlencode()

    if calculation == "paes":
        pairs = [(choice, getattr(selection, choice)) for choice in PAES_CHOICES]
        return [
            Keepable(f"{PAES_CHOICES[choice]} ({name_of(pair).lower()})", query(choice))
            for choice, pair in pairs
            if choice == "recommended" or pair not in (None, selection.recommended)
        ]
    if calculation == "hpc":
        return [
            Keepable(name_of_match(match), query(place), match["kind"] == "spur")
            for place, match in enumerate(selection.matches, 1)
        ]
    return [Keepable("", query(context["number"] if calculation == "stock" else None))]


@register.filter
def section_title(group: str) -> str:
    """For a folded group of a calculation's fields."""
    titles = {"more": "More options", "running": "Service factor and mates", "iso": "ISO 6336"}
    return titles.get(group, group.replace("_", " ").capitalize())
