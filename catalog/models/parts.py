"""What can be bought."""

from django.db import models
from django.db.models import F, Q

from catalog.models.reference import GearType, Material
from catalog.models.tracking import ShippedModel

POSITIVE_FIELDS = (
    "module_mm",
    "diametral_pitch",
    "teeth",
    "pitch_diameter_mm",
    "outside_diameter_mm",
    "face_width_mm",
    "overall_width_mm",
    "min_bore_mm",
    "max_bore_mm",
    "hub_diameter_mm",
    "weight_kg",
    "indicative_torque_nm",
)


def _rule(name: str, condition: Q, message: str) -> models.CheckConstraint:
    """A check on a null passes, so each rule binds only the figures that are known."""
    return models.CheckConstraint(
        name=f"part_{name}", condition=condition, violation_error_message=message
    )


def _figure(name: str) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(name, null=True, blank=True)


class Supplier(ShippedModel):
    slug = models.SlugField(max_length=80, unique=True)
    name = models.CharField(max_length=120)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Part(ShippedModel):
    """One catalogue line. A null is a figure that the supplier does not give."""

    class Kind(models.TextChoices):
        SPUR = "spur"
        HELICAL = "helical"
        BEVEL = "bevel"
        WORM = "worm"
        WHEEL = "wheel", "Worm wheel"
        RACK = "rack"
        INTERNAL = "internal"

    class Hand(models.TextChoices):
        LEFT = "left"
        RIGHT = "right"

    supplier = models.ForeignKey(Supplier, models.PROTECT, related_name="parts")
    number = models.CharField(max_length=80)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.SPUR)
    gear_type = models.ForeignKey(GearType, models.PROTECT, null=True, blank=True)
    material = models.ForeignKey(Material, models.PROTECT, null=True, blank=True)

    module_mm = models.FloatField(
        "module, mm", help_text="Normal module; a worm's is axial. 25.4 / DP for an inch gear."
    )
    diametral_pitch = _figure("diametral pitch, for an inch gear")
    teeth = models.PositiveIntegerField(null=True, blank=True, help_text="A worm's starts.")
    pressure_angle_deg = models.FloatField("pressure angle, degrees", default=20)
    helix_angle_deg = _figure("helix angle, degrees")
    hand = models.CharField(max_length=5, choices=Hand, blank=True)

    pitch_diameter_mm = _figure("pitch diameter, mm")
    outside_diameter_mm = _figure("outside diameter, mm")
    face_width_mm = _figure("face width, mm")
    overall_width_mm = _figure("overall width, mm")
    min_bore_mm = _figure("smallest bore, mm")
    max_bore_mm = _figure("largest bore, mm")
    hub_diameter_mm = _figure("hub diameter, mm")
    weight_kg = _figure("weight, kg")

    family = models.CharField(
        max_length=40, blank=True, help_text="The range, where a line stands for any tooth count."
    )
    indicative_torque_nm = _figure("indicative torque, Nm")

    price = models.DecimalField(max_digits=14, decimal_places=4, null=True, blank=True)
    currency = models.CharField(max_length=3, blank=True, help_text="ISO 4217, such as EUR.")
    lead_time_days = models.PositiveIntegerField(null=True, blank=True)

    description = models.CharField(max_length=500, blank=True)
    source = models.CharField(max_length=300, blank=True)
    # {field: {"provenance": ..., "note": ...}} for each figure that is not simply as printed.
    field_notes = models.JSONField(default=dict, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["supplier", "number"], name="part_number_unique"),
            _rule("has_number", ~Q(number=""), "A part needs a number."),
            *(
                _rule(f"{name}_positive", Q(**{f"{name}__gt": 0}), f"{name} must be above zero.")
                for name in POSITIVE_FIELDS
            ),
            _rule(
                "bores_in_order",
                Q(min_bore_mm__lte=F("max_bore_mm")),
                "The smallest bore cannot exceed the largest.",
            ),
        ]

    def __str__(self) -> str:
        return self.number
