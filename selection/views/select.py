"""One duty, seen three ways: by PAES, from stock, and from HPC's ranges."""

from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from catalog.drawings.pairs import mesh_detail, pair_drawing
from catalog.filters import sees_prices
from catalog.geometry.describe import describe
from ratings.methods.results import Check, listed
from ratings.requests import read_geometry
from ratings.sheets import gear_rows, pair_rows
from selection import calculations
from selection.drawings import layout_drawing, trade_off_plot
from selection.examples import ANNEX_EXAMPLES
from selection.forms.duty import DutyForm, HpcForm, PaesForm, StockForm
from selection.search.duty import Hint
from selection.search.stock.results import StockSelection

VIEWS = {"select": "By PAES", "select-stock": "From stock", "select-hpc": "From HPC's ranges"}


def _page(request: HttpRequest, template: str, form: DutyForm, **context: Any) -> HttpResponse:
    duty = QueryDict(mutable=True)
    duty.update({name: request.GET[name] for name in DutyForm.base_fields if request.GET.get(name)})
    query = f"?{duty.urlencode()}" if duty else ""
    here = request.resolver_match and request.resolver_match.url_name
    context |= {
        "form": form,
        "views": [(title, reverse(name) + query, name == here) for name, title in VIEWS.items()],
        "stock_url": reverse("select-stock") + query,
        "examples": {
            name: f"{reverse('select')}?{PaesForm.query_for(payload).urlencode()}"
            for name, payload in ANNEX_EXAMPLES.items()
        },
    }
    return render(request, f"selection/{template}", context)


def _asked(request: HttpRequest, form: type[DutyForm]) -> QueryDict | None:
    """A stray parameter on a shared link to the empty form is not an attempt to fill it in."""
    return request.GET if request.GET.keys() & form.base_fields.keys() else None


def _with_links(hints: list[Hint], form: DutyForm) -> list[tuple[Hint, str]]:
    """Each hint, with the query that takes it up if it names a value."""
    linked = []
    for hint in hints:
        payload = form.payload() | {hint.field: hint.value}
        if hint.field == "power_w":
            payload.pop("driver_torque_nm", None)
        takes_up = hint.value is not None or hint.field == "suppliers"
        linked.append((hint, form.query_for(payload).urlencode() if takes_up else ""))
    return linked


@require_safe
def by_paes(request: HttpRequest) -> HttpResponse:
    form = PaesForm(_asked(request, PaesForm))
    selection = form.answer(calculations.paes)
    context: dict[str, Any] = {"selection": selection}
    if selection:
        context["hints"] = _with_links(selection.hints, form)
    if selection and (geometry := selection.geometry):
        context |= {
            "drawing": pair_drawing(geometry),
            "detail": mesh_detail(geometry),
            "gear_rows": gear_rows(geometry),
            "pair_rows": pair_rows(geometry),
        }
    return _page(request, "paes.html", form, **context)


def _share_carried(check: Check) -> float:
    return (check.capacity_w or 0) / check.required_w


def _chosen_drive(request: HttpRequest, selection: StockSelection) -> dict[str, Any]:
    numbers = [str(number) for number in range(1, len(selection.drives) + 1)]
    asked = request.GET.get("drive", "")
    chosen = numbers.index(asked) if asked in numbers else 0
    drive = selection.drives[chosen]
    stages = [describe(read_geometry(stage.check_request)[0]) for stage in drive.stages]
    failed = [check for check in drive.checks if check.passes is False]
    return {
        "failed_by": failed and listed([check.title for check in failed]),
        "may_break": any("strength" in check.fails_in for check in failed),
        "strictest": min(failed, key=_share_carried, default=None),
        "drive": drive,
        "number": chosen + 1,
        "drawing": layout_drawing(stages, [shaft.diameter_mm for shaft in drive.shafts]),
        "plot": trade_off_plot(selection.drives, chosen),
    }


@require_safe
def from_stock(request: HttpRequest) -> HttpResponse:
    form = StockForm(_asked(request, StockForm))
    selection = form.answer(lambda data: calculations.stock(data, with_prices=sees_prices(request)))
    context: dict[str, Any] = {"selection": selection}
    if selection:
        context["hints"] = _with_links(selection.hints, form)
        context |= _chosen_drive(request, selection) if selection.drives else {}
    return _page(request, "stock.html", form, **context)


@require_safe
def from_hpc(request: HttpRequest) -> HttpResponse:
    form = HpcForm(_asked(request, HpcForm))
    selection = form.answer(lambda data: calculations.hpc(data, with_prices=sees_prices(request)))
    return _page(request, "hpc.html", form, selection=selection)
