from django.db import Error
from django.http import HttpRequest, JsonResponse

from catalog.models import DataVersion


def healthz(request: HttpRequest) -> JsonResponse:
    """200 when the database answers and holds the reference data, 503 otherwise."""
    try:
        loaded = DataVersion.objects.exclude(fixtures_digest="").exists()
    except Error:
        return JsonResponse({"status": "database unavailable"}, status=503)
    if not loaded:
        return JsonResponse({"status": "reference data not loaded"}, status=503)
    return JsonResponse({"status": "ok"})
