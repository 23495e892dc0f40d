"""The parts list on PostgreSQL: 100,000 generated parts against the 616 that are shipped."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from functools import partial
from typing import Any

import psycopg

from benchmarks.measuring import Report, peak_memory_mb, seconds, worker_pids
from gearsite.tests.processes import PostgresCluster, Server, manage, site_environment

GENERATED, SHIPPED = 100_000, 616
REPEATS = 21
MODULES_MM = (0.5, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
# `{n}` differs from one request to the next, so that no cache of answers could help.
PAGES = (
    "/parts/?module_mm=2&teeth_min={n}&teeth_max=60",
    "/parts/?kind=spur&module_mm=2&module_mm=3",
    "/parts/?supplier=cross-morse&teeth_min={n}",
    "/parts/?fits_shaft_mm={n}",
    "/parts/?teeth_min={n}&ordering=-weight_kg",
    "/parts/?search=m2+{n}t",
    "/parts/?search=s20{n}b",
    "/parts/?search=hardened&module_mm_max={n}",
    "/api/v1/parts/?module_mm=2&teeth_min={n}&teeth_max=60",
    "/api/v1/parts/?teeth_min={n}&ordering=-weight_kg",
    "/api/v1/parts/?search=hardened&module_mm_max={n}",
    "/api/v1/parts/?search=s20{n}b",
)


def generated_parts() -> Iterator[dict[str, Any]]:
    """Made-up gears from 20 suppliers, spread over every size and material."""
    from catalog.models import GearType, Material, Supplier

    suppliers = [Supplier.objects.create(slug=f"made-{n}", name=f"Maker {n}") for n in range(20)]
    materials, types = list(Material.objects.all()), list(GearType.objects.all())
    dice = random.Random(1)
    for index in range(GENERATED):
        module, teeth, helical = dice.choice(MODULES_MM), dice.randint(12, 127), index % 4 == 0
        pitch, material = module * teeth * (2 / 3**0.5 if helical else 1), dice.choice(materials)
        yield {
            "supplier": dice.choice(suppliers),
            "number": f"X{module:g}-{teeth}-{index}",
            "kind": "helical" if helical else "spur",
            "helix_angle_deg": 30 if helical else None,
            "gear_type": dice.choice(types),
            "material": material,
            "module_mm": module,
            "teeth": teeth,
            "pitch_diameter_mm": pitch,
            "outside_diameter_mm": pitch + 2 * module,
            "face_width_mm": 10 * module,
            "min_bore_mm": 4 * module,
            "max_bore_mm": pitch / 2,
            "weight_kg": 6e-5 * pitch**2 * module,
            "description": f"Generated gear, {material}",
        }


def add_parts() -> None:
    """Run in a process of its own, whose environment names the database."""
    import django

    os.environ["DJANGO_SETTINGS_MODULE"] = "gearsite.settings"
    django.setup()
    from catalog.models import Part

    Part.objects.bulk_create([Part(**each) for each in generated_parts()], batch_size=2000)


def installation(cluster: PostgresCluster, folder: str, *, large: bool) -> dict[str, str]:
    url = cluster.new_database()
    environment: dict[str, str] = site_environment(folder, url)
    manage(environment, "migrate")
    manage(environment, "load_fixtures")
    if large:
        fill = "from benchmarks.catalog_list import add_parts; add_parts()"
        subprocess.run([sys.executable, "-c", fill], env=environment, check=True)
    # What autovacuum does within a minute of a large import.
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute("VACUUM ANALYZE")
    return environment


def count_lines(server: Server, path: str) -> int:
    with urllib.request.urlopen(server.url + path, timeout=120) as response:
        return sum(chunk.count(b"\n") for chunk in iter(partial(response.read, 65536), b""))


def page_seconds(servers: tuple[Server, Server], page: str) -> list[float]:
    """The median for each server. They take turns, so that other load falls on both alike."""
    rounds = [
        [seconds(partial(count_lines, each, page.format(n=12 + turn))) for each in servers]
        for turn in range(REPEATS + 1)
    ]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def main() -> int:
    report = Report(f"The parts list, {GENERATED + SHIPPED:,} parts against {SHIPPED}")
    with (
        tempfile.TemporaryDirectory() as folder,
        PostgresCluster() as cluster,
        Server(installation(cluster, folder, large=False)) as small,
        Server(installation(cluster, folder, large=True)) as large,
    ):
        for page in PAGES:
            few, many = page_seconds((small, large), page)
            report.at_most(f"{page} ({few * 1000:.0f} ms, {many * 1000:.0f} ms)", many / few, 3)

        [worker] = worker_pids(large.process.pid)
        before = peak_memory_mb(worker)
        rows = count_lines(large, "/api/v1/parts/export.csv") - 1
        report.at_least("Rows exported as CSV", rows, GENERATED + SHIPPED, "")
        report.at_most("Extra memory for that", peak_memory_mb(worker) - before, 100, " MB")
    return report.exit_code


if __name__ == "__main__":
    sys.exit(main())
