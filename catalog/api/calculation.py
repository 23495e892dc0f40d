from typing import Any

from drf_spectacular.utils import OpenApiExample
from rest_framework.views import APIView


class CalculationView(APIView):
    """A POST that stores nothing, so the browser's session needs no CSRF token to call it."""

    stores_nothing = True


def example(request: dict[str, Any]) -> list[OpenApiExample]:
    """A request that works, for the docs page to offer."""
    return [OpenApiExample("Example", request, request_only=True)]
