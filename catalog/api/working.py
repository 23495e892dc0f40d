"""The steps and warnings of a result, for routes whose results are not plain dataclasses."""

from rest_framework import serializers

from catalog.working import Notice, Step


class StepSerializer(serializers.Serializer[Step]):
    label = serializers.CharField()  # type: ignore[assignment]
    formula = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField(allow_blank=True)
    source = serializers.CharField()  # type: ignore[assignment]


class NoticeSerializer(serializers.Serializer[Notice]):
    code = serializers.CharField()
    message = serializers.CharField()
