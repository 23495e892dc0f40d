import drf_spectacular.authentication
from rest_framework import authentication
from rest_framework.request import Request


class SessionAuthentication(authentication.SessionAuthentication):
    """Asks for a CSRF token only where a request could change something."""

    def enforce_csrf(self, request: Request) -> None:
        view = (request.parser_context or {}).get("view")
        if not getattr(view, "stores_nothing", False):
            super().enforce_csrf(request)


class SessionScheme(drf_spectacular.authentication.SessionScheme):
    target_class = "gearsite.authentication.SessionAuthentication"
