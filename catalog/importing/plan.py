"""What importing a list would do. Making a plan changes nothing."""

import hashlib
from dataclasses import dataclass, field
from typing import NamedTuple

import orjson

from catalog.importing.fields import label_of
from catalog.importing.findings import FileRefused, Findings, excerpt
from catalog.importing.layout import Column, Layout, read_layout
from catalog.importing.merging import Merger
from catalog.importing.options import Options
from catalog.importing.progress import Progress
from catalog.importing.rows import Entry, RowReader
from catalog.importing.rules import State
from catalog.importing.states import BLANK, STATE_FIELDS, batches, stored_states
from catalog.importing.suppliers import Seller, find_supplier, sellers_by_cell
from catalog.models import DataVersion, SupplierWording


class Change(NamedTuple):
    """Only the fields that differ. A new part has no `part_id` and no `before`."""

    line: int
    seller: Seller
    number: str
    part_id: int | None
    before: State | None
    after: State


@dataclass
class Plan:
    data_version: str
    findings: Findings = field(default_factory=Findings)
    columns: list[Column] = field(default_factory=list)
    material_words: dict[str, str] = field(default_factory=dict)
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0

    def digest(self) -> str:
        """Equal for two plans that would do the same."""
        digest = hashlib.sha256()
        for change in self.changes:
            described = (change.seller.name, change.number, change.before, change.after)
            digest.update(orjson.dumps(described, option=orjson.OPT_SORT_KEYS))
        return digest.hexdigest()


def make_plan(
    content: bytes, supplier: str, options: Options, progress: Progress | None = None
) -> Plan:
    plan, progress = Plan(DataVersion.current()), progress or Progress()
    known = find_supplier(supplier)
    wording = SupplierWording.objects.filter(supplier=known).first() or SupplierWording()
    try:
        progress.begin("Reading the file")
        layout = read_layout(content, options, wording.mapping, plan.findings)
        plan.columns = layout.columns
        _check_columns(layout, plan.findings)
        if not plan.findings.problems:
            sellers = sellers_by_cell(layout, supplier, plan.findings)
            merger = Merger(layout, options, wording.materials, plan.findings)
            progress.begin("Checking the rows", len(layout.rows))
            _Planner(plan, merger, sellers).run(RowReader(layout, options, plan.findings), progress)
            plan.material_words = merger.material_words
    except FileRefused as refusal:
        plan.findings.add(refusal.problem)
    plan.findings.problems.sort(key=lambda problem: problem.line or 0)
    return plan


def _check_columns(layout: Layout, findings: Findings) -> None:
    for column in layout.columns:
        if column.samples and not column.field:
            findings.remark("column_ignored", f"“{column.heading}” is ignored.")
        elif column.samples and column.remembered:
            message = f"“{column.heading}” is read as the {label_of(column.field)}, as last time."
            findings.remark("column_remembered", message)
    if empty := [f"“{each.heading}”" for each in layout.columns if not each.samples]:
        findings.remark("column_ignored", f"Empty, and so ignored: {', '.join(empty)}.")
    fields = {column.field for column in layout.columns if column.field and column.samples}
    if "number" not in fields:
        message = "No column of part numbers was found. Say which column holds them."
        findings.problem(message, layout.header.line, option="mapping")
    elif not fields - {"number", "supplier"}:
        message = "Only the part numbers were recognised. Say what the other columns hold."
        findings.problem(message, layout.header.line, option="mapping")


class _Planner:
    def __init__(self, plan: Plan, merger: Merger, sellers: dict[str, Seller]) -> None:
        self.plan, self.merger, self.sellers = plan, merger, sellers
        self.first_lines: dict[int | tuple[Seller, str], int] = {}
        self.new_sellers: set[Seller] = set()

    def run(self, reader: RowReader, progress: Progress) -> None:
        entries = reader.entries(lambda text: any(s.part_id(text) for s in self.sellers.values()))
        for batch in batches(entries):
            found = [self._identify(entry) for entry in batch]
            stored = stored_states([part_id for _, part_id in found if part_id])
            for entry, (seller, part_id) in zip(batch, found, strict=True):
                self._plan_row(entry, seller, part_id, stored.get(part_id or 0))
            progress.advance(len(batch))
        if not self.first_lines and not self.plan.findings.problems:
            raise FileRefused("The file has headings, but no parts under them.")

    def _identify(self, entry: Entry) -> tuple[Seller | None, int | None]:
        number, report = entry.values.get("number"), self.merger.report
        seller = self.sellers.get(entry.values.get("supplier") or "") or self.sellers.get("")
        if seller is None:
            report(entry, ("supplier",), "Name this part’s supplier.", "supplier")
        if not number and "number" not in entry.unreadable:
            report(entry, ("number",), "This row has no part number. Give one, or delete the row.")
        if seller is None or not number:
            return None, None
        part_id = seller.part_id(number)
        first = self.first_lines.setdefault(part_id or (seller, number), entry.row.line)
        if first != entry.row.line:
            message = f"This part number is repeated from line {first}. Keep one of the two rows."
            report(entry, ("number",), message)
        elif part_id is None and (padded := seller.with_lost_zeros(number)):
            message = (
                f"The catalogue has {padded}, and this looks like it with its leading zeros lost. "
                "Format the column as text and put them back."
            )
            report(entry, ("number",), message)
        return seller, part_id

    def _plan_row(
        self, entry: Entry, seller: Seller | None, part_id: int | None, stored: State | None
    ) -> None:
        if seller is None:
            return
        findings, line, number = self.plan.findings, entry.row.line, entry.values["number"]
        part = self.merger.merge(entry, stored, seller.name)
        if part is None:
            return
        if seller.id is None and seller not in self.new_sellers:
            self.new_sellers.add(seller)
            findings.remark("new_supplier", f"{excerpt(seller.name, 120)} is a new supplier.")
        if stored and stored["number"].strip() != number:
            message = "Part numbers that differ only in case or spacing are taken for the same."
            findings.remark("number_matched", message, line)
        differing = [name for name in STATE_FIELDS if part[name] != (stored or BLANK)[name]]
        if not differing:
            self.plan.unchanged += 1
            return
        # An amount means nothing apart from its currency, so the two are recorded together.
        if stored and {"price", "currency"}.intersection(differing):
            differing = list(dict.fromkeys([*differing, "price", "currency"]))
        after = {name: part[name] for name in differing}
        if stored:
            before = {name: stored[name] for name in differing}
            change = Change(line, seller, stored["number"], part_id, before, after)
        else:
            change = Change(line, seller, number, None, None, after)
        self.plan.changes.append(change)
