"""Requests for the rating routes, each a small change from one spur pair."""


def pair(driver=20, driven=40, material=None, **changes):
    gears = {
        name: (gear if isinstance(gear, dict) else {"teeth": gear})
        | ({"material": material} if material else {})
        for name, gear in (("driver", driver), ("driven", driven))
    }
    spur = {"kind": "spur", "module_mm": 2.5, "face_width_mm": 25}
    return spur | gears | {"driver_rpm": 200, "hours_per_day": 12} | changes


def worm(starts=2, teeth=30, **changes):
    sizes = {"kind": "worm", "module_mm": 2.54, "worm_pitch_diameter_mm": 25.4}
    return pair(starts, teeth, **sizes | {"driver_rpm": 600} | changes)


def rate(api, method, request):
    response = api.post(f"/api/v1/ratings/{method}/", request)
    assert response.status_code == 200, response.content
    return response.json()


def refusal(api, method, request):
    response = api.post(f"/api/v1/ratings/{method}/", request)
    assert response.status_code == 400, response.content
    return response.json()


def limits(rating, figure="capacity_w"):
    return {(each["gear"], each["mode"]): each[figure] for each in rating["limits"]}


def codes(result):
    return {each["code"] for each in result["warnings"]}


def step(result, label):
    [value] = [each["value"] for each in result["steps"] if each["label"] == label]
    return value
