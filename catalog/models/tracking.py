"""How a process knows that the data it holds in memory is still the database's."""

import functools
import secrets
import threading
from collections.abc import Callable
from typing import Any, ClassVar, Self, TypeVar

from django.db import connection, models, transaction

Data = TypeVar("Data")
Row = TypeVar("Row", bound=models.Model)


class Provenance(models.TextChoices):
    PRINTED = "printed"
    REPAIRED = "repaired"
    RECOMPUTED = "recomputed"
    SECONDARY = "secondary"
    ASSUMED = "assumed"


class DataVersion(models.Model):
    """One row, whose token changes in the same transaction as any tracked data."""

    token = models.CharField(max_length=32)
    fixtures_digest = models.CharField(max_length=64, blank=True)

    def __str__(self) -> str:
        return self.token

    @classmethod
    def mark_changed(cls) -> None:
        """Also locks the row until the transaction ends, so catalogue writers take turns."""
        # Random, not a counter: a rolled-back change must not share a number with a later one.
        token = secrets.token_hex(16)
        if not cls.objects.filter(pk=1).update(token=token):
            cls.objects.update_or_create(pk=1, defaults={"token": token})

    @classmethod
    def current(cls) -> str:
        # Every calculation asks, and the ORM would take ten times as long as the query.
        with connection.cursor() as cursor:
            cursor.execute("SELECT token FROM catalog_dataversion WHERE id = 1")
            row = cursor.fetchone()
        return row[0] if row else ""


def cached_until_data_changes(load: Callable[[], Data]) -> Callable[[], Data]:
    """Keep what `load` returns until any process changes tracked data. One query a call."""
    held: dict[str, Data] = {}
    loading = threading.Lock()

    @functools.wraps(load)
    def current() -> Data:
        token = DataVersion.current()
        with loading:
            if token not in held:
                held.clear()
                held[token] = load()
            return held[token]

    return current


class TrackedQuerySet(models.QuerySet[Row]):
    def update(self, **values: Any) -> int:
        with transaction.atomic():
            DataVersion.mark_changed()
            return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            DataVersion.mark_changed()
            return super().delete()

    delete.queryset_only = True  # type: ignore[attr-defined]

    def bulk_create(self, *args: Any, **options: Any) -> list[Row]:
        with transaction.atomic():
            DataVersion.mark_changed()
            return super().bulk_create(*args, **options)


class TrackedModel(models.Model):
    """Data that calculations hold in memory. Any write through the ORM marks it as changed."""

    objects: ClassVar[models.Manager[Self]] = TrackedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        with transaction.atomic():
            DataVersion.mark_changed()
            super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            DataVersion.mark_changed()
            return super().delete(*args, **options)


class ShippedModel(TrackedModel):
    """A table that the fixtures fill and users may add to or edit."""

    # The fixture's values when last loaded, so that a reload can tell a user's edit from its own.
    # Null on a row that a user made.
    as_shipped = models.JSONField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True
