"""A loaded pair, written as the request that `ratings/compare/` would read back as that pair."""

from collections.abc import Collection
from dataclasses import fields
from functools import cache
from typing import Any

from catalog.geometry.arrays import GEARS
from ratings.methods.declared import ALL_FIGURES
from ratings.methods.loaded_pair import LoadedPair
from ratings.methods.reference import MaterialFigures

# Stated even at their defaults, so that a request says how the pair is loaded.
_OF_ANY_SERVICE = ("load", "lubrication", "prime_mover")
_OWN_FIGURES = (*ALL_FIGURES, "iso_class", "category", "hardness", "flanks_ground")


def request_for(loaded: LoadedPair, always: Collection[str] = ()) -> dict[str, Any]:
    """The JSON of the pair. A field at its default is left out, unless `always` names it.

    >>> from catalog.geometry.pair import Gear, Pair
    >>> from ratings.methods.service import Service
    >>> steel = MaterialFigures("Steel 1045", "1045")
    >>> pair = Pair("spur", Gear(20), Gear(40), module_mm=2, face_width_mm=20)
    >>> request = request_for(LoadedPair(pair, (steel, steel), 1450, Service(8), power_w=500))
    >>> request["driver"], request["power_w"]
    ({'teeth': 20, 'material': '1045'}, 500)
    """
    request = _stated(loaded.pair, always)
    for side, name in enumerate(GEARS):
        request[name] = _stated(loaded.pair.gears[side]) | _given(
            material=_material(loaded.materials[side]),
            idler=loaded.idlers[side],
            contacts=loaded.contacts[side] if loaded.contacts[side] > 1 else None,
            max_bore_mm=loaded.max_bores_mm[side],
            maker_torque_nm=loaded.maker_torques_nm[side],
        )
    request |= _given(power_w=loaded.power_w, driver_rpm=loaded.driver_rpm)
    request |= _stated(loaded.service, _OF_ANY_SERVICE)
    request |= _given(hand_operated=loaded.hand_operated, basis=loaded.basis)
    settings = {"iso6336": _stated(loaded.iso)}
    for slug, given in loaded.settings.items():
        settings[slug] = settings.get(slug, {}) | dict(given)
    return request | _given(**settings)


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value}


def _stated(holder: Any, always: Collection[str] = ()) -> dict[str, Any]:
    return {
        name: value
        for name, default in _defaults(holder.__class__)
        if (value := getattr(holder, name)) != default or name in always
    }


@cache
def _defaults(kind: Any) -> list[tuple[str, Any]]:
    """A field with no default has `MISSING`, which no value equals."""
    return [(each.name, each.default) for each in fields(kind)]


def _material(material: MaterialFigures) -> str | dict[str, Any]:
    if material.slug:
        return material.slug
    values = {name: material.value_of(name) for name in _OWN_FIGURES}
    # A figure may be zero, which is not the same as left out.
    return {name: value for name, value in values.items() if value or type(value) in (int, float)}
