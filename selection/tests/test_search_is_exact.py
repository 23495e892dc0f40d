"""On small random catalogues, the search gives what trying every combination gives."""

import functools
import itertools
import math
import random

import pytest

from catalog.geometry.pair import Gear, Pair
from ratings.methods.loaded_pair import LoadedPair
from ratings.methods.registry import METHODS
from ratings.methods.service import Service
from ratings.reference import current_tables
from selection.search.duty import Duty
from selection.search.stock import trains
from selection.search.stock.catalogue import Stock, StockGear
from selection.search.stock.problem import RANKINGS, Effort, Problem, StockRequest

pytestmark = pytest.mark.django_db

SHAFTS_MM = [6, 10, 12, 15, 17, 20, 25, 30, 40, 50, 75, 100]
SHAFT_TORQUES_NM = [
    [1.5, 6.6, 11.5, 23, 34, 55, 105, 180, 440, 840, 2800, 6600],
    [1.9, 8.5, 15, 28, 43, 70, 135, 230, 550, 1000, 3600, 8500],
    [2.5, 12, 20, 39, 56, 95, 180, 310, 750, 1500, 4800, 12000],
]
PARTS = {1: 40, 2: 18, 3: 11}


def catalogue(rng, count):
    families = [(2, 0), (3, 0), (2.5, rng.choice([0, 20]))]
    gears = []
    for number in range(count):
        module, helix = families[number % 3]
        teeth = rng.choice([14, 16, 18, 20, 24, 25, 30, 36, 40, 45, 60])
        gears.append(
            StockGear(
                id=rng.randrange(1000) * 100 + number,
                supplier=rng.choice(["north", "north", "north", "south"]),
                number=f"P{number}",
                module_mm=module,
                teeth=teeth,
                face_width_mm=rng.choice([8, 10, 12]) * module,
                material=rng.choice(["1045", "1045", "en24-surface-hardened"]),
                helix_angle_deg=helix,
                hand=rng.choice(["left", "right"]) if helix else "",
                min_bore_mm=rng.choice([None, 8, 10, 12, 15]),
                max_bore_mm=max(15, round(module * teeth * rng.uniform(0.2, 0.5))),
                # Coarse figures make ties, which have to come out in order too.
                weight_kg=rng.choice([None, *[math.ceil(module * teeth / 25) / 2] * 9]),
                price=rng.choice([None, 10, 15, 20, 20, 35]),
                currency=rng.choice(["EUR"] * 5 + ["GBP"]),
            )
        )
    return gears


def request_for(rng, stages, rank_by):
    driver_rpm = rng.choice([120, 700, 1450])
    wanted = rng.choice([None, stages * rng.uniform(60, 100), stages * 80])
    duty = Duty(
        power_w=driver_rpm * rng.choice([0.01, 0.1, 0.3]),
        driver_rpm=driver_rpm,
        driven_rpm=driver_rpm / rng.uniform(0.8, 1.6) ** stages,
        service=Service(rng.choice([3, 8, 20]), service_factor=1.25),
        center_distance_mm=wanted,
        hunting_tooth=rng.random() < 0.1,
    )
    return StockRequest(
        duty,
        speed_tolerance_pct=rng.choice([2, 5, 20]),
        center_distance_tolerance_pct=rng.choice([10, 30]),
        driver_shaft_mm=rng.choice([None, None, 14]),
        driven_shaft_mm=rng.choice([None, None, 18]),
        suppliers=rng.choice([(), (), (), ("north",)]),
        method=rng.choice(["cross-morse", "bs436", "bs436", "iso6336", "paes"]),
        rank_by=rank_by,
        limit=rng.choice([1, 5, 20]),
        mesh_efficiency=rng.choice([0.9, 0.98]),
        currency="EUR",
    )


def radius(gear):
    return gear.module_mm * gear.teeth / math.cos(math.radians(gear.helix_angle_deg)) / 2


def tip(gear):
    return radius(gear) + gear.module_mm


def as_pair(a, b):
    kind, face = "helical" if a.hand else "spur", min(a.face_width_mm, b.face_width_mm)
    sizes = {"module_mm": a.module_mm, "helix_angle_deg": a.helix_angle_deg, "face_width_mm": face}
    return Pair(kind, Gear(a.teeth), Gear(b.teeth), **sizes)


def meshes(a, b, hunting):
    same = (a.module_mm, a.helix_angle_deg) == (b.module_mm, b.helix_angle_deg)
    if not same or (a.hand and a.hand == b.hand) or (hunting and math.gcd(a.teeth, b.teeth) > 1):
        return False
    return not as_pair(a, b).mesh().interferes[0]


def shaft_mm(gears, given, torque):
    """None if the gears cannot share it."""
    least, most = max(g.min_bore_mm or 0 for g in gears), min(g.max_bore_mm for g in gears)
    if given:
        return given if least <= given <= most else None
    sizes = [
        next(
            (mm for mm, carried in zip(SHAFTS_MM, row, strict=True) if carried >= torque), math.inf
        )
        for row in SHAFT_TORQUES_NM
    ]
    return max(next((mm for mm in sizes if mm <= most), most), least) if least <= most else None


def brute_force(gears, request, stages):
    duty, tables = request.duty, current_tables()
    gears = [g for g in gears if g.supplier in (request.suppliers or g.supplier)]
    pairs = [(a, b) for a in gears for b in gears if meshes(a, b, duty.hunting_tooth)]
    powers = [duty.power_w * 1.25 * request.mesh_efficiency**k for k in range(stages + 1)]

    @functools.cache
    def capacity(a, b, rpm):
        materials = tables.materials[a.material], tables.materials[b.material]
        case = LoadedPair(as_pair(a, b), materials, rpm, duty.service).case()
        return float(METHODS[request.method].run(case, tables).capacity_w[0])

    found = []
    for train in itertools.product(pairs, repeat=stages):
        rpm = [duty.driver_rpm]
        for a, b in train:
            rpm.append(rpm[-1] * a.teeth / b.teeth)
        if abs(rpm[-1] / duty.driven_rpm - 1) > request.speed_tolerance_pct / 100:
            continue
        centers = [radius(a) + radius(b) for a, b in train]
        miss = abs(sum(centers) - (duty.center_distance_mm or 0))
        if (
            duty.center_distance_mm
            and miss > duty.center_distance_mm * request.center_distance_tolerance_pct / 100 + 1e-9
        ):
            continue
        parts = [gear for pair in train for gear in pair]
        given = [request.driver_shaft_mm, *[None] * (stages - 1), request.driven_shaft_mm]
        shafts = [
            shaft_mm(
                parts[max(2 * k - 1, 0) : 2 * k + 1], given[k], powers[k] / (rpm[k] * math.pi / 30)
            )
            for k in range(stages + 1)
        ]
        if None in shafts or any(
            tip(train[k][1]) + shafts[k + 2] / 2 + 1 > centers[k + 1]
            or tip(train[k + 1][0]) + shafts[k] / 2 + 1 > centers[k]
            for k in range(stages - 1)
        ):
            continue
        margins = [capacity(*train[k], round(rpm[k], 9)) / powers[k] for k in range(stages)]
        if all(each >= 1 for each in margins):
            found.append((rank(request, parts, centers, min(margins)), [g.id for g in parts]))
    return [ids for _, ids in sorted(found)[: request.limit]]


def rank(request, parts, centers, margin):
    def unknown_last(values):
        return values.count(None), sum(filter(None, values))

    weight = unknown_last([g.weight_kg for g in parts])
    lengths = [*centers]
    lengths[0] += tip(parts[0])
    lengths[-1] += tip(parts[-1])
    size = sum(round(each * 1000) for each in lengths)
    distance = sum(round(each * 1000) for each in centers)
    if wanted := request.duty.center_distance_mm:
        distance = round(abs(distance - wanted * 1000) / 10)
    first = {
        "weight": weight,
        "size": size,
        "price": unknown_last([g.price if g.currency == "EUR" else None for g in parts]),
        "margin": -round(margin, 7),
        "center_distance": distance,
    }
    return first[request.rank_by], weight, size


@pytest.mark.parametrize("rank_by", RANKINGS)
@pytest.mark.parametrize("stages", [1, 2, 3])
def test_results_and_order_equal_brute_force(monkeypatch, stages, rank_by):
    # Small batches, so that the bounds get to rule trains out even in a small catalogue.
    monkeypatch.setattr(trains, "FIRST_BATCH", 2)
    monkeypatch.setattr(trains, "MOST_AT_ONCE", 50)
    answered = 0
    for seed in range(14):
        rng = random.Random(f"{stages} {rank_by} {seed}")
        gears, request = catalogue(rng, PARTS[stages]), request_for(rng, stages, rank_by)
        stock = Stock(gears)
        found = trains.best_trains(
            Problem(request, stock, current_tables(), Effort(10**12)), stages
        )
        assert stock.ids[found].T.tolist() == brute_force(gears, request, stages), seed
        answered += bool(found.size)
    assert answered >= 5
