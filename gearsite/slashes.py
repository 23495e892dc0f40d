from django.http import HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware


class _SameMethodRedirect(HttpResponsePermanentRedirect):
    status_code = 308


class AppendSlashMiddleware(CommonMiddleware):
    """Django's own 301 would turn a POST that lacks its last slash into a GET."""

    response_redirect_class = _SameMethodRedirect
