"""Taking an import back, without touching anything that has changed since."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db import models

from catalog.importing import rules
from catalog.importing.fields import label_of
from catalog.importing.progress import Progress
from catalog.importing.rules import State
from catalog.importing.states import BLANK, batches, stored_states
from catalog.importing.writing import PartWriter
from catalog.models import DataVersion, Import, ImportChange, Part, Supplier


class Conflict(NamedTuple):
    number: str
    reason: str


def revert(record: Import, progress: Progress) -> list[Conflict]:
    """Put back every part that can be, and return the rest. The caller holds the write lock."""
    change_ids = list(record.changes.values_list("id", flat=True))
    progress.begin("Undoing", len(change_ids))
    if change_ids:
        DataVersion.mark_changed()
    writer, conflicts = PartWriter(), []
    for batch in batches(change_ids):
        changes = list(ImportChange.objects.filter(pk__in=batch))
        part_ids = [change.part_id for change in changes]
        stored, in_use = stored_states(part_ids), _referred_to(Part, part_ids)
        later = _later_changes(record, part_ids)
        free = []
        for change in changes:
            part = stored.get(change.part_id)
            if part is None and change.before is None:
                continue
            reasons = _objections(change, part, later.get(change.part_id, []), in_use, writer)
            if reason := next(reasons, None):
                conflicts.append(Conflict(change.number, reason))
            else:
                free.append(change)
        writer.update((each.part_id, each.before) for each in free if each.before is not None)
        Part.objects.filter(pk__in=[e.part_id for e in free if e.before is None]).only(
            "id"
        ).delete()
        progress.advance(len(batch))
    if unused := set(record.new_supplier_ids) - _referred_to(Supplier, record.new_supplier_ids):
        Supplier.objects.filter(pk__in=unused).delete()
    return conflicts


def _referred_to(model: type[models.Model], ids: list[int]) -> set[int]:
    """Those that something else points at. A supplier's remembered wording does not count."""
    used: set[int] = set()
    for link in model._meta.get_fields(include_hidden=True):
        if isinstance(link, models.ManyToOneRel) and not link.one_to_one:
            name, others = link.field.name, link.field.model._base_manager
            used.update(others.filter(**{f"{name}__in": ids}).values_list(name, flat=True))
    return used


def _later_changes(record: Import, part_ids: list[int]) -> dict[int, list[tuple[int, State]]]:
    """What imports that still stand have done to these parts since."""
    later = ImportChange.objects.filter(part_id__in=part_ids).exclude(record=record)
    # Changes are written under the lock, so their ids are in order even if replicas' clocks differ.
    first = record.changes.values_list("id", flat=True)[0]
    standing = later.filter(id__gt=first, record__status=Import.Status.ACCEPTED).order_by()
    found: dict[int, list[tuple[int, State]]] = {}
    for part_id, record_id, after in standing.values_list("part_id", "record_id", "after"):
        found.setdefault(part_id, []).append((record_id, after))
    return found


def _objections(
    change: ImportChange,
    part: State | None,
    later: list[tuple[int, State]],
    in_use: set[int],
    writer: PartWriter,
) -> Iterator[str]:
    if part is None:
        yield "It has been deleted."
        return
    left = BLANK | change.after if change.before is None else change.after
    for record_id, fields in later:
        if left.keys() & fields.keys():
            yield f"Import {record_id} has changed it since."
    if part["number"] != change.number:
        yield f"It has been renumbered {part['number']}."
    if edited := [name for name, value in left.items() if part[name] != value]:
        labels = (label_of(name) if name != "field_notes" else "notes" for name in edited)
        yield f"Edited since: {', '.join(labels)}."
    if change.before is None:
        if change.part_id in in_use:
            yield "Something saved on this site uses it."
        return
    for name, ids in writer.links.items():
        if change.before.get(name) not in (None, *ids):
            yield f"Its former {label_of(name)} no longer exists."
    for breach in rules.impossibilities(part | change.before):
        yield f"Its former figures do not fit a later edit. {breach.message.split('. ')[0]}."
