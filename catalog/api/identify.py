"""Identify a gear from its teeth and outside diameter."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from catalog import identification
from catalog.api.calculation import CalculationView
from catalog.api.parts import PartSerializer
from catalog.api.working import NoticeSerializer, StepSerializer
from catalog.inputs import measures
from catalog.inputs.api_fields import CountField, MeasureField, StrictSerializer, optional


class MeasuredGearSerializer(StrictSerializer):
    teeth = CountField(identification.TEETH)
    outside_diameter_mm = MeasureField(identification.OUTSIDE_DIAMETER)
    helix_angle_deg = optional(measures.HELIX_ANGLE)


class PitchMatchSerializer(serializers.Serializer[Any]):
    module_mm = serializers.FloatField()
    diametral_pitch = serializers.FloatField(allow_null=True, help_text="Null for a metric gear.")
    corrected = serializers.BooleanField(help_text="Cut on the blank of one tooth more.")
    expected_outside_diameter_mm = serializers.FloatField()
    error_mm = serializers.FloatField(help_text="Measured less expected: negative when worn.")
    error_pct = serializers.FloatField()
    fit = serializers.ChoiceField(["likely", "possible", "unlikely"])
    part_count = serializers.IntegerField(help_text="All the replacements, listed or not.")
    parts = PartSerializer(many=True, help_text=f"The first {identification.MOST_PARTS}.")
    ranges = PartSerializer(many=True, help_text="Lines of this pitch, ordered by tooth count.")


class IdentificationSerializer(serializers.Serializer[Any]):
    matches = PitchMatchSerializer(many=True)
    steps = StepSerializer(many=True)
    warnings = NoticeSerializer(many=True)


class Identify(CalculationView):
    @extend_schema(request=MeasuredGearSerializer, responses=IdentificationSerializer)
    def post(self, request: Request) -> Response:
        """The likely module or diametral pitch, best first, each with its stock replacements."""
        result = identification.identify_gear(**MeasuredGearSerializer.read(request.data))
        return Response(IdentificationSerializer(result, context={"request": request}).data)
