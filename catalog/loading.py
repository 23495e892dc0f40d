"""Fill the catalogue's tables from the fixtures."""

from pathlib import Path
from typing import Any

from catalog.fixture_files import read_rows, sync_rows, typed_rows
from catalog.models import GearType, Material, Module, Part, Supplier

CROSS_MORSE = {
    "supplier": "cross-morse",
    "material": "cross-morse-steel",
    "source": "Cross+Morse, Standard Spur Gears",
}
HPC = {"supplier": "hpc", "gear_type": "", "source": "HPC Europe, indicative torque table"}
HPC_RANGE_COLUMNS = ("family", "kind", "helix_angle_deg", "material", "description")


def load_catalog(folder: Path) -> None:
    sync_rows(GearType, ["code"], typed_rows(GearType, read_rows(folder / "gear-types.csv")))
    sync_rows(Module, ["module_mm"], typed_rows(Module, read_rows(folder / "modules.csv")))
    _load_materials(folder / "materials.csv")
    sync_rows(Supplier, ["slug"], typed_rows(Supplier, read_rows(folder / "suppliers.csv")))
    notes = read_rows(folder / "part-notes.csv")
    _load_parts(_cross_morse_rows(folder / "cross-morse-parts.csv"), notes)
    _load_parts(_hpc_rows(folder / "hpc-indicative-torque-nm.csv"), notes)


def _load_materials(path: Path) -> None:
    rows = read_rows(path)
    hardens_to = [row.pop("hardens_to") for row in rows]
    materials = typed_rows(Material, rows)
    sync_rows(Material, ["slug"], materials)
    # The links go in a second pass, once the materials that they point at exist.
    ids = dict(Material.objects.values_list("slug", "id"))
    links = [
        {"slug": material["slug"], "hardens_to_id": ids.get(target)}
        for material, target in zip(materials, hardens_to, strict=True)
    ]
    sync_rows(Material, ["slug"], links)


def _cross_morse_rows(path: Path) -> list[dict[str, str]]:
    shapes = {"A1": "Steel spur gear, no hub", "B1": "Steel spur gear with hub"}
    return [
        CROSS_MORSE | row | {"description": shapes[row["gear_type"]]} for row in read_rows(path)
    ]


def _hpc_rows(path: Path) -> list[dict[str, str]]:
    """The table has a row for each range and a column for each module; a filled cell is a part."""
    parts = []
    for row in read_rows(path):
        variant = row.pop("variant")
        shared = HPC | {name: row.pop(name) for name in HPC_RANGE_COLUMNS}
        for module, torque in row.items():
            if torque:
                number = f"{shared['family']}{module} {variant}".strip()
                own = {"number": number, "module_mm": module, "indicative_torque_nm": torque}
                parts.append(shared | own)
    return parts


def _load_parts(rows: list[dict[str, str]], notes: list[dict[str, str]]) -> None:
    ids = {
        "supplier": dict(Supplier.objects.values_list("slug", "id")),
        "material": dict(Material.objects.values_list("slug", "id")),
        "gear_type": dict(GearType.objects.values_list("code", "id")),
    }
    parts = []
    for row in rows:
        links: dict[str, Any] = {f"{name}_id": ids[name].get(row[name]) for name in ids}
        [figures] = typed_rows(Part, [{name: row[name] for name in row if name not in ids}])
        parts.append(links | figures | {"field_notes": _notes_on(row, notes)})
    sync_rows(Part, ["supplier_id", "number"], parts)


def _notes_on(row: dict[str, str], notes: list[dict[str, str]]) -> dict[str, dict[str, str]]:
    """A note with no part number is about each of the supplier's parts that has the figure."""
    return {
        each["field"]: {"provenance": each["provenance"], "note": each["note"]}
        for each in notes
        if each["supplier"] == row["supplier"]
        and (each["number"] == row["number"] if each["number"] else row.get(each["field"]) != "")
    }
