"""Serializer parts that hold the API's conventions: JSON numbers only, no unknown field."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from rest_framework import serializers

from catalog.inputs.measures import Measure


def _checked(measure: Measure, data: Any) -> float:
    if isinstance(data, bool) or not isinstance(data, int | float):
        raise serializers.ValidationError(f"{measure.label} must be a JSON number.")
    if problem := measure.problem_with(data):
        raise serializers.ValidationError(problem)
    return float(data)


class MeasureField(serializers.FloatField):
    def __init__(self, measure: Measure, **options: Any) -> None:
        super().__init__(**options)
        self.measure = measure
        # Set for the schema only: the measure does the checking.
        self.min_value, self.max_value = measure.low, measure.high

    def to_internal_value(self, data: Any) -> float:
        return _checked(self.measure, data)


class CountField(serializers.IntegerField):
    def __init__(self, measure: Measure, **options: Any) -> None:
        super().__init__(**options)
        self.measure = measure
        self.min_value, self.max_value = int(measure.low), int(measure.high)

    def to_internal_value(self, data: Any) -> int:
        return int(_checked(self.measure, data))


class FlagField(serializers.BooleanField):
    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            raise serializers.ValidationError("Must be true or false.")
        return data


def optional(measure: Measure, **options: Any) -> MeasureField:
    return MeasureField(measure, required=False, allow_null=True, **options)


class StrictSerializer(serializers.Serializer[Any]):
    """Refuses a field it does not know: a misspelt option must not fall back to its default."""

    def to_internal_value(self, data: Any) -> Any:
        names = data if isinstance(data, Mapping) else ()
        unknown = {name: ["Unknown field."] for name in names if name not in self.fields}
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            if isinstance(error.detail, dict):
                raise serializers.ValidationError({**error.detail, **unknown}) from None
            raise
        if unknown:
            raise serializers.ValidationError(unknown)
        return values

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        """The checked values of `data`. A null counts as left out."""
        if isinstance(data, Mapping):
            return without_nulls(_reader(cls).run_validation(data))
        serializer = cls(data=data)
        serializer.is_valid(raise_exception=True)
        return without_nulls(serializer.validated_data)


@cache
def _reader(kind: type[StrictSerializer]) -> StrictSerializer:
    """Building the fields costs far more than checking a request, which leaves nothing in them."""
    return kind()


def without_nulls(values: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: without_nulls(value) if isinstance(value, Mapping) else value
        for name, value in values.items()
        if value is not None
    }
