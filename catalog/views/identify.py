"""The page that identifies a gear from its teeth and outside diameter."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from catalog.filters import sees_prices
from catalog.forms.browse import IdentifyForm


@require_safe
def identify(request: HttpRequest) -> HttpResponse:
    form = IdentifyForm(request.GET or None)
    context = {
        "form": form,
        "result": form.identify() if form.is_valid() else None,
        "with_prices": sees_prices(request),
    }
    return render(request, "catalog/identify.html", context, status=400 if form.errors else 200)
