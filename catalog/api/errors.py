"""Every 400 has one shape: `{field: [message]}`."""

from typing import Any

from rest_framework.exceptions import ParseError, UnsupportedMediaType, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from catalog.working import Refusal

WHOLE_REQUEST = "non_field_errors"


def errors_by_path(error: Refusal | ValidationError | ParseError) -> dict[str, list[str]]:
    """Messages by the full path of their field, such as `driver.teeth`."""
    if isinstance(error, Refusal):
        return {error.field or WHOLE_REQUEST: [error.message]}
    return _flatten(error.detail, "")


def field_errors(error: Refusal | ValidationError | ParseError) -> dict[str, list[str]]:
    """Messages by top-level field. One about a nested field begins with that field's name."""
    errors: dict[str, list[str]] = {}
    for path, messages in errors_by_path(error).items():
        field, _, inner = path.partition(".")
        errors.setdefault(field, []).extend(
            f"{inner}: {each}" if inner else each for each in messages
        )
    if isinstance(error, Refusal) and error.code != "invalid":
        errors["code"] = [error.code]
    return errors


def _flatten(detail: Any, path: str) -> dict[str, list[str]]:
    if isinstance(detail, str):
        return {path or WHOLE_REQUEST: [str(detail)]}
    errors: dict[str, list[str]] = {}
    named = detail.items() if isinstance(detail, dict) else ((None, each) for each in detail)
    for name, inner in named:
        is_field = isinstance(name, str) and name != WHOLE_REQUEST
        inner_path = ".".join(filter(None, (path, name))) if is_field else path
        for field, messages in _flatten(inner, inner_path).items():
            errors.setdefault(field, []).extend(messages)
    return errors


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refusal | ValidationError | ParseError):
        return Response(field_errors(error), status=400)
    if isinstance(error, UnsupportedMediaType):
        wanted = " or ".join(parser.media_type for parser in context["request"].parsers)
        return Response({"detail": f"Send the body with Content-Type: {wanted}."}, status=415)
    return exception_handler(error, context)
