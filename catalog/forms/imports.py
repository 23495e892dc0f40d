"""What a buyer says about a list. The pages, the API and the command all check it here."""

from collections import Counter
from dataclasses import fields
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from catalog.importing import options as choices
from catalog.importing.fields import FIELDS, key_of, label_of
from catalog.importing.findings import excerpt
from catalog.importing.layout import field_named
from catalog.importing.merging import materials_by_key
from catalog.importing.options import IGNORE, Options
from catalog.importing.table import MAX_COLUMNS, MAX_FILE_BYTES, MAX_FILE_MB, MAX_ROWS, TOO_LARGE
from catalog.models import Import, Material

_FROM_THE_FILE = "As the file shows"
# A change to one of these may bring up different columns.
_LOCATING = ("sheet", "header_line", "encoding")


class NameField(forms.CharField):
    def to_python(self, value: Any) -> str:
        name = " ".join((super().to_python(value) or "").split())
        if name and not (name.isprintable() and key_of(name)):
            raise forms.ValidationError("Use letters or digits, and no control characters.")
        return name


class PairsField(forms.JSONField):
    """A JSON object whose values are text."""

    def to_python(self, value: Any) -> Any:
        try:
            pairs = super().to_python(value)
        except (RecursionError, ValueError):
            pairs = value
        if pairs is None:
            return {}
        if not isinstance(pairs, dict) or not all(isinstance(v, str) for v in pairs.values()):
            raise forms.ValidationError('Give a JSON object of texts, such as {"Zähne": "teeth"}.')
        if len(pairs) > MAX_COLUMNS:
            raise forms.ValidationError(f"Give at most {MAX_COLUMNS} entries.")
        return {excerpt(name.strip(), 120): excerpt(v.strip(), 120) for name, v in pairs.items()}


def _optional(label: str, values: dict[str, str], **options: Any) -> forms.ChoiceField:
    listed = [("", _FROM_THE_FILE), *values.items()]
    return forms.ChoiceField(label=label, required=False, choices=listed, **options)


def _supplier_field() -> NameField:
    return NameField(
        max_length=120,
        required=False,
        help_text="One you have, or a new name. Leave it empty if the list names them.",
        widget=forms.TextInput({"list": "suppliers", "autocomplete": "off"}),
    )


class OptionsForm(forms.Form):
    supplier = _supplier_field()
    material = forms.CharField(
        label="Material, where none is given",
        required=False,
        help_text="None is assumed. A part with no material cannot be rated.",
    )
    currency = forms.RegexField(
        r"\A[A-Za-z]{3}\Z",
        label="Currency, where none is given",
        required=False,
        strip=True,
        help_text="A code such as EUR. It also says which dollar a $ is.",
        error_messages={"invalid": "Give the three-letter code, such as EUR."},
    )
    length_unit = _optional("Unit of lengths with none", choices.LENGTH_UNITS)
    weight_unit = _optional("Unit of weights with none", choices.WEIGHT_UNITS)
    decimal_mark = _optional("Decimal mark", choices.DECIMAL_MARKS)
    encoding = _optional("Encoding", choices.ENCODINGS)
    sheet = forms.CharField(label="Sheet of the workbook", required=False, max_length=80)
    header_line = forms.IntegerField(
        label="Line of the headings", required=False, min_value=1, max_value=MAX_ROWS
    )
    keep_known = forms.BooleanField(
        label="Keep what is already known where a cell is blank", required=False
    )
    mapping = PairsField(required=False)
    materials = PairsField(required=False)

    def clean_material(self) -> str:
        return (
            _material_slug(self.cleaned_data["material"]) if self.cleaned_data["material"] else ""
        )

    def clean_currency(self) -> str:
        return str(self.cleaned_data["currency"]).upper()

    def clean_sheet(self) -> str:
        return excerpt(self.cleaned_data["sheet"])

    def clean_mapping(self) -> dict[str, str]:
        mapping = {}
        for heading, wanted in self.cleaned_data["mapping"].items():
            if (field := field_named(wanted)) is None:
                known = ", ".join([*FIELDS, IGNORE])
                raise forms.ValidationError(f"“{wanted}” is not a field. Use one of: {known}.")
            mapping[heading] = field
        return mapping

    def clean_materials(self) -> dict[str, str]:
        return {
            word: IGNORE if ours in ("", IGNORE) else _material_slug(ours)
            for word, ours in self.cleaned_data["materials"].items()
        }

    def options(self) -> Options:
        return Options(**{each.name: self.cleaned_data[each.name] for each in fields(Options)})


def _material_slug(name: str) -> str:
    known = materials_by_key()
    if slug := name if name in known.values() else known.get(key_of(name)):
        return slug
    listed = ", ".join(sorted(set(known.values())))
    raise forms.ValidationError(f"“{excerpt(name)}” is not a material. Use one of: {listed}.")


class UploadForm(OptionsForm):
    file = forms.FileField(
        label="List",
        help_text=f"CSV, tab-separated text or XLSX; up to {MAX_FILE_MB} MB and {MAX_ROWS:,} rows.",
        error_messages={"required": "Choose a file.", "empty": "The file is empty."},
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm"}),
    )

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > MAX_FILE_BYTES:
            raise forms.ValidationError(TOO_LARGE)
        return file


class ColumnsForm(OptionsForm):
    """The options, with a choice for each column and for each material name that is not ours."""

    def __init__(self, record: Import, data: Any = None) -> None:
        self.before = Options(**record.options)
        super().__init__(data, initial={"supplier": record.supplier, **record.options})
        del self.fields["mapping"], self.fields["materials"]
        report = record.report or {}
        self.columns = {
            f"column_{each['index']}": each for each in report.get("columns", []) if each["samples"]
        }
        meanings = [(IGNORE, "Ignore"), *((name, each.label) for name, each in FIELDS.items())]
        for name, column in self.columns.items():
            self.fields[name] = forms.ChoiceField(
                label=column["heading"], choices=meanings, initial=column["field"] or IGNORE
            )
        materials = [("", "Not known"), *Material.objects.values_list("slug", "name")]
        self.fields["material"].widget = forms.Select(choices=materials)
        self.words = {}
        for index, (word, slug) in enumerate(report.get("material_words", [])):
            self.words[name := f"material_{index}"] = word
            self.fields[name] = forms.ChoiceField(
                label=f"“{word}” is", choices=materials, initial=slug, required=False
            )

    def column_fields(self) -> list[tuple[forms.BoundField, dict[str, Any]]]:
        return [(self[name], column) for name, column in self.columns.items()]

    def material_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.words]

    def rare_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("length_unit", "weight_unit", "decimal_mark", *_LOCATING)]

    def moves_the_list(self) -> bool:
        return not set(_LOCATING).isdisjoint(self.changed_data)

    def clean(self) -> None:
        given = self.cleaned_data
        given["mapping"], given["materials"] = (
            self.before.mapping,
            self.before.materials
            | {
                word: given.get(name) or IGNORE
                for name, word in self.words.items()
                if name in self.changed_data
            },
        )
        if self.moves_the_list():
            given["mapping"] = {}
            return
        chosen = {name: given[name] for name in self.columns if name in given}
        uses = Counter(chosen.values())
        for name, field in chosen.items():
            if field != IGNORE and uses[field] > 1:
                self.add_error(name, f"Only one column can be the {label_of(field)}.")
        if not set(chosen).isdisjoint(self.changed_data):
            given["mapping"] = {self.columns[name]["heading"]: v for name, v in chosen.items()}
