from catalog.models.parts import Part, Supplier
from catalog.models.reference import GearType, Material, Module
from catalog.models.tracking import DataVersion, Provenance, ShippedModel, TrackedModel

__all__ = [
    "DataVersion",
    "GearType",
    "Material",
    "Module",
    "Part",
    "Provenance",
    "ShippedModel",
    "Supplier",
    "TrackedModel",
]
