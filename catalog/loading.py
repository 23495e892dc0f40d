"""Fill the catalogue's tables from the fixtures."""

from pathlib import Path

from catalog.fixture_files import read_rows, sync_rows, typed_rows
from catalog.models import GearType, Material, Module


def load_catalog(folder: Path) -> None:
    sync_rows(GearType, ["code"], typed_rows(GearType, read_rows(folder / "gear-types.csv")))
    sync_rows(Module, ["module_mm"], typed_rows(Module, read_rows(folder / "modules.csv")))
    _load_materials(folder / "materials.csv")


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
