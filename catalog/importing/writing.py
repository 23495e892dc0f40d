"""Writing parts in bulk, inside the caller's transaction.

One prepared statement serves a whole batch. The ORM would build SQL for every value, and hold
the write lock several times as long.
"""

import functools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import orjson
from django.db import connection, models
from django.utils.text import slugify

from catalog.importing.plan import Change
from catalog.importing.progress import Progress
from catalog.importing.rules import State
from catalog.importing.states import BLANK, STATE_FIELDS, batches, link_ids
from catalog.importing.suppliers import Seller
from catalog.models import DataVersion, Import, ImportChange, Part, Supplier

_CHANGE_FIELDS = ("record", "part_id", "line", "supplier", "number", "before", "after")


def lock_catalogue() -> str:
    """Wait for other writers, and return the data version that they left."""
    DataVersion.objects.get_or_create(pk=1)
    return DataVersion.objects.select_for_update().get(pk=1).token


def write_changes(record: Import, changes: list[Change], progress: Progress) -> None:
    if not changes:
        return
    DataVersion.mark_changed()
    for seller in dict.fromkeys(change.seller for change in changes):
        if seller.id is None:
            seller.id = _new_supplier(seller.name).pk
            record.new_supplier_ids.append(seller.id)
    writer = PartWriter()
    for batch in batches(changes):
        new_ids = writer.add([each for each in batch if each.part_id is None])
        writer.update((each.part_id, each.after) for each in batch if each.part_id)
        history = [
            (
                record.pk,
                each.part_id or new_ids[each.seller, each.number],
                each.line,
                each.seller.name,
                each.number,
                _json(each.before),
                _json(each.after),
            )
            for each in batch
        ]
        _insert(ImportChange, _CHANGE_FIELDS, history)
        progress.advance(len(batch))


def _new_supplier(name: str) -> Supplier:
    stem = slugify(name.replace("+", " ").replace("&", " "))[:70] or "supplier"
    taken = set(Supplier.objects.values_list("slug", flat=True))
    slugs = (stem if count == 1 else f"{stem}-{count}" for count in range(1, len(taken) + 2))
    return Supplier.objects.create(name=name, slug=next(s for s in slugs if s not in taken))


class PartWriter:
    def __init__(self) -> None:
        self.links = link_ids()
        self.converters: dict[str, Callable[[Any], Any]] = {
            "material": self.links["material"].get,
            "gear_type": self.links["gear_type"].get,
            "field_notes": _json,
            "price": lambda price: None if price is None else f"{price:.4f}",
        }

    def _parameters(self, state: State) -> list[Any]:
        convert = self.converters
        return [convert[name](v) if name in convert else v for name, v in state.items()]

    def add(self, changes: list[Change]) -> dict[tuple[Seller, str], int]:
        """Returns the new parts' ids."""
        rows = [
            [each.seller.id, each.number, *self._parameters(BLANK | each.after)] for each in changes
        ]
        _insert(Part, ("supplier", "number", *STATE_FIELDS), rows)
        return {
            (seller, number): part_id
            for seller in {each.seller for each in changes}
            for number, part_id in Part.objects.filter(
                supplier_id=seller.id or 0,
                number__in=[each.number for each in changes if each.seller is seller],
            ).values_list("number", "id")
        }

    def update(self, states: Iterable[tuple[int, State]]) -> None:
        alike: dict[tuple[str, ...], list[list[Any]]] = {}
        for part_id, state in states:
            alike.setdefault(tuple(state), []).append([*self._parameters(state), part_id])
        with connection.cursor() as cursor:
            for names, rows in alike.items():
                settings = ", ".join(f"{_column(Part, name)} = %s" for name in names)
                cursor.executemany(
                    f"UPDATE {Part._meta.db_table} SET {settings} WHERE id = %s", rows
                )


def _json(value: State | None) -> str | None:
    return None if value is None else orjson.dumps(value).decode()


@functools.cache
def _column(model: type[models.Model], name: str) -> str:
    return connection.ops.quote_name(getattr(model._meta.get_field(name), "column", name))


def _insert(model: type[models.Model], names: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    columns = ", ".join(_column(model, name) for name in names)
    target = f"{model._meta.db_table} ({columns})"
    with connection.cursor() as cursor:
        if connection.vendor != "postgresql":
            slots = ", ".join(["%s"] * len(names))
            cursor.executemany(f"INSERT INTO {target} VALUES ({slots})", rows)
        elif rows:
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
