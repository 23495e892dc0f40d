"""One part's page."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from catalog import datasheet, mates
from catalog.drawings.sheet import draw_part
from catalog.filters import sees_prices
from catalog.forms.browse import ToothCountForm
from catalog.models import Part
from catalog.toothing import designation, is_range, order_code, with_teeth
from catalog.working import Refusal

MATES_PER_PAGE = 100
MOST_LISTED = 20


@require_safe
def part(request: HttpRequest, pk: int) -> HttpResponse:
    listed = get_object_or_404(
        Part.objects.select_related("supplier", "material", "gear_type"), pk=pk
    )
    form, sized = ToothCountForm(request.GET), listed
    if form.is_valid():
        try:
            sized = with_teeth(listed, form.cleaned_data["teeth"])
        except Refusal as refusal:
            form.add_error("teeth", refusal.message)
    figures = datasheet.datasheet(listed, sized, with_prices=sees_prices(request))
    context = {
        "part": listed,
        "form": form,
        "is_range": is_range(listed),
        "teeth": sized.teeth,
        "chosen_teeth": None if sized is listed else sized.teeth,
        "name": designation(listed, sized),
        "order_code": order_code(listed, sized.teeth),
        "summary": datasheet.summary(sized),
        "figures": figures,
        "not_listed": datasheet.not_listed(listed, figures),
        "warnings": datasheet.cautions(listed, sized),
        "with_prices": sees_prices(request),
        **_drawing(sized),
        **_related(sized, request.GET.get("page")),
    }
    return render(request, "catalog/part.html", context, status=400 if form.errors else 200)


def _drawing(part: Part) -> dict[str, Any]:
    try:
        return {"drawing": draw_part(part)}
    except Refusal as refusal:
        return {"why_no_drawing": refusal.message}


def _related(part: Part, page_number: str | None) -> dict[str, Any]:
    page = Paginator(mates.mating_parts(part), MATES_PER_PAGE).get_page(page_number)
    described = mates.describe_mates(part, list(page))
    return {
        "why_no_match": mates.why_no_match(part),
        "page": page,
        "mates": described,
        "mate_warnings": list(dict.fromkeys(each for mate in described for each in mate.warnings)),
        "mating_ranges": mates.mating_ranges(part)[:MOST_LISTED],
        "equivalents": Paginator(mates.equivalent_parts(part), MOST_LISTED).page(1),
    }
