"""The small forms of the catalogue's pages. The list's own is made by `PartFilter`."""

from typing import Any

from django import forms

from catalog import identification
from catalog.inputs import measures
from catalog.inputs.form_fields import QuantityField


class ToothCountForm(forms.Form):
    teeth = QuantityField(measures.TEETH, required=False, example="30")


class IdentifyForm(forms.Form):
    teeth = QuantityField(identification.TEETH, example="20")
    outside_diameter_mm = QuantityField(
        identification.OUTSIDE_DIAMETER, example="43.8 mm", help_text="Across the tips; mm or in."
    )
    helix_angle_deg = QuantityField(
        measures.HELIX_ANGLE, required=False, help_text="Leave empty for straight teeth."
    )

    def identify(self) -> identification.Identification:
        given: dict[str, Any] = {name: value or 0 for name, value in self.cleaned_data.items()}
        return identification.identify_gear(**given)
