"""Error responses: JSON for the API, a page for people."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string


def error_response(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    # Rendered without the request, so that the page needs no session and no database.
    page = render_to_string("error.html", {"title": title, "message": message})
    return HttpResponse(page, status=status)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 404, "Not found", "There is nothing at this address.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = (
        "Your account may not do this. To import or edit parts, "
        "ask an administrator to add you to the Procurement group."
    )
    return error_response(request, 403, "Not permitted", message)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = "Go back, reload the page and send the form again. It needs cookies to be allowed."
    return error_response(request, 403, "This form has expired", message)
