"""What a selection costs through the real server, as a multiple of the API's index.

    python -m benchmarks.selection_speed

Every request has a duty of its own, and the index is asked for between them, so that both meet the
same machine. A second server has each stock gear ten times over.
"""

import http.client
import json
import math
import random
import statistics
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from benchmarks.measuring import Report, peak_memory_mb, seconds, worker_pids
from catalog.admission import PLACES
from gearsite.tests.processes import Server, manage, site_environment

Request = dict[str, Any]

# Copies of every part from nine more suppliers, with other weights.
TEN_TIMES = """
import random
from catalog.models import Part, Supplier
random.seed(5)
originals = list(Part.objects.all())
for copy in range(9):
    supplier = Supplier.objects.create(slug=f"copy-{copy}", name=f"Copy {copy}")
    for part in originals:
        part.pk, part.supplier = None, supplier
        part.weight_kg = part.weight_kg and round(part.weight_kg * random.uniform(0.9, 1.1), 4)
    Part.objects.bulk_create(originals)
"""


class Client:
    def __init__(self, server: Server) -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=120)
        self.answer = b""

    def seconds_for(self, route: str = "", request: Request | None = None) -> float:
        body = json.dumps(request).encode() if request else None

        def ask() -> None:
            headers = {"Content-Type": "application/json"}
            self.connection.request("POST" if body else "GET", f"/api/v1/{route}", body, headers)
            response = self.connection.getresponse()
            self.answer = response.read()
            if response.status != 200:
                raise RuntimeError(f"{request} got {response.status}: {self.answer!r}")

        return seconds(ask)


def duty(rng: random.Random, ratios: tuple[float, float], most_torque_nm: float) -> Request:
    """The output torque is held within what stock gears carry, so that there is an answer."""

    def spread(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    driver_rpm = spread(200, 2800)
    driven_rpm = driver_rpm / spread(*ratios)
    return {
        "power_w": spread(2, most_torque_nm) * driven_rpm * math.pi / 30,
        "driver_rpm": driver_rpm,
        "driven_rpm": driven_rpm,
        "hours_per_day": rng.uniform(2, 24),
        "load": rng.choice(["uniform", "light_shock", "heavy_shock"]),
    }


def paes(rng: random.Random) -> Request:
    helix = rng.choice([0, 30, 45])
    gears = {"kind": "helical" if helix else "spur", "helix_angle_deg": helix}
    return duty(rng, (1.2, 5), 1000) | gears | {"center_distance_mm": rng.uniform(50, 300)}


def stock(stages: int) -> Callable[[random.Random], Request]:
    ratios = {1: (1.2, 5), 2: (5, 25), 3: (25, 120)}[stages]
    return lambda rng: duty(rng, ratios, 300) | {"stages": stages}


def cost(
    client: Client, route: str, make: Callable[[random.Random], Request], count: int
) -> tuple[float, float]:
    """The median request in seconds, and as a multiple of the index."""
    rng, index, selection, answered = random.Random(306), [], [], 0
    client.seconds_for(route, make(rng))
    for _ in range(count):
        index += [client.seconds_for() for _ in range(5)]
        selection.append(client.seconds_for(route, make(rng)))
        result = json.loads(client.answer)
        answered += bool(result.get("drives") or result.get("recommended"))
    median, base = statistics.median(selection), statistics.median(index)
    print(
        f"       {median * 1000:.1f} ms, slowest {max(selection) * 1000:.0f} ms, index "
        f"{base * 1000:.2f} ms; {answered} of {count} duties had a drive"
    )
    return median, median / base


def peak_mb_when_crowded(server: Server) -> float:
    """Every place for heavy work is taken, so each of the worker's threads gets long searches."""

    def search(seed: int) -> None:
        rng, client = random.Random(seed), Client(server)
        for method in ("iso6336", "cross-morse") * 4:
            client.seconds_for("selections/stock/", stock(3)(rng) | {"method": method})

    with ThreadPoolExecutor(PLACES) as clients:
        list(clients.map(search, range(PLACES)))
    [worker] = worker_pids(server.process.pid)
    return peak_memory_mb(worker)


def main() -> int:
    report = Report("Selections against GET /api/v1/")
    with tempfile.TemporaryDirectory() as folder:
        environment = site_environment(folder)
        with Server(environment) as server:
            client = Client(server)
            report.at_most("PAES", cost(client, "selections/paes/", paes, 200)[1], 10)
            shipped, ratio = cost(client, "selections/stock/", stock(1), 200)
            report.at_most("one stage", ratio, 20)
            report.at_most("two stages", cost(client, "selections/stock/", stock(2), 60)[1], 200)
            report.at_most("three stages", cost(client, "selections/stock/", stock(3), 40)[1], 1000)
            report.at_most("peak memory when crowded", peak_mb_when_crowded(server), 500, " MB")
        manage(environment, "shell", "-c", TEN_TIMES)
        with Server(environment) as server:
            larger, _ = cost(Client(server), "selections/stock/", stock(1), 200)
            report.at_most("one stage, ten times the parts", larger / shipped, 10)
            [worker] = worker_pids(server.process.pid)
            report.at_most("the worker's peak memory", peak_memory_mb(worker), 500, " MB")
    return report.exit_code


if __name__ == "__main__":
    sys.exit(main())
