"""Reading fixture files, and merging them into tables that users also write to."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from django.db import models

from catalog.models import ShippedModel


def read_rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def typed_rows(model: type[models.Model], rows: Iterable[dict[str, str]]) -> list[dict[str, Any]]:
    """Text cells as the values of the model's fields. A blank is null wherever null is allowed."""
    fields = {field.name: field for field in model._meta.fields}
    return [
        {
            name: None if text == "" and fields[name].null else fields[name].to_python(text)
            for name, text in row.items()
        }
        for row in rows
    ]


def sync_rows(
    model: type[ShippedModel], key: Sequence[str], rows: Sequence[dict[str, Any]]
) -> None:
    """Add missing rows and update shipped ones, field by field.

    A field is updated only while it still holds what was last shipped, so a user's edit stays.
    A row that a user made is never touched, even when a fixture has the same key.
    """
    manager = model._default_manager
    candidates = manager.filter(**{f"{name}__in": {row[name] for row in rows} for name in key})
    existing = {tuple(getattr(each, name) for name in key): each for each in candidates}
    added = []
    for row in rows:
        stored = existing.get(tuple(row[name] for name in key))
        if stored is None:
            added.append(model(**row, as_shipped=row))
        elif stored.as_shipped is not None and {**stored.as_shipped, **row} != stored.as_shipped:
            _merge(stored, row)
    manager.bulk_create(added)


def _merge(stored: ShippedModel, row: dict[str, Any]) -> None:
    shipped, untouched = stored.as_shipped or {}, type(stored)()
    for name, value in row.items():
        if getattr(stored, name) == shipped.get(name, getattr(untouched, name)):
            setattr(stored, name, value)
    stored.as_shipped = {**shipped, **row}
    stored.save()
