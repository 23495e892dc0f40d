"""Fill the rating grids and factor tables from the fixtures."""

import csv
from collections import defaultdict
from pathlib import Path

from catalog.fixture_files import read_rows
from ratings.models import FactorTable, GridMisprint, RatingCell, RatingGrid


def load_ratings(folder: Path) -> None:
    _load_grids(folder)
    _load_factor_tables(folder)


def _load_grids(folder: Path) -> None:
    faces = {row["module_mm"]: row["face_width_mm"] for row in read_rows(folder / "modules.csv")}
    printed: dict[tuple[str, str, str], list[tuple[int, int, int]]] = defaultdict(list)
    for row in read_rows(folder / "paes-power-watts.csv"):
        key = row.pop("table"), row.pop("helix_deg"), row.pop("module_mm")
        teeth = int(row.pop("teeth"))
        printed[key] += [(teeth, int(rpm), int(power)) for rpm, power in row.items()]

    notes, misprints = read_rows(folder / "paes-misprints.csv"), []
    for (table, helix, module), cells in printed.items():
        standard = "PAES 306:2000" if helix == "0" else "PAES 307:2001"
        grid, _ = RatingGrid.objects.update_or_create(
            helix_angle_deg=helix,
            module_mm=module,
            defaults={"face_width_mm": faces[module], "source": f"{standard} Table {table}"},
        )
        stored = RatingCell.objects.filter(grid=grid)
        if list(stored.values_list("teeth", "rpm", "power_w")) != cells:
            stored.delete()
            RatingCell.objects.bulk_create(
                RatingCell(grid_id=grid.pk, teeth=teeth, rpm=rpm, power_w=power)
                for teeth, rpm, power in cells
            )
        misprints += [
            GridMisprint(
                grid=grid,
                teeth=note["teeth"] or None,
                rpm=note["rpm"] or None,
                effect=note["effect"],
                note=note["note"],
            )
            for note in notes
            if note["helix_deg"] in ("", helix) and note["module_mm"] in ("", module)
        ]
    GridMisprint.objects.all().delete()
    GridMisprint.objects.bulk_create(misprints)


def _load_factor_tables(folder: Path) -> None:
    misprints = defaultdict(list)
    for row in read_rows(folder / "factor-misprints.csv"):
        misprints[row.pop("table")].append(row)
    tables = []
    for position, row in enumerate(read_rows(folder / "factor-tables.csv")):
        with (folder / "factors" / f"{row['slug']}.csv").open(encoding="utf-8", newline="") as file:
            cells = list(csv.reader(file))
        tables.append(
            FactorTable(**row, position=position, cells=cells, misprints=misprints[row["slug"]])
        )
    FactorTable.objects.all().delete()
    FactorTable.objects.bulk_create(tables)
