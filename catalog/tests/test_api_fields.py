"""Every request of a kind is read by one serializer, which must keep nothing of any."""

import pytest
from rest_framework.exceptions import ValidationError

from catalog.inputs import measures
from catalog.inputs.api_fields import CountField, StrictSerializer, optional


class GearSerializer(StrictSerializer):
    teeth = CountField(measures.TEETH)
    rpm = optional(measures.DRIVER_SPEED)


class NestingSerializer(GearSerializer):
    mate = GearSerializer(required=False)


def test_a_request_leaves_neither_values_nor_errors_for_the_next():
    full = {"teeth": 20, "rpm": 600, "mate": {"teeth": 40, "rpm": 300}}
    assert NestingSerializer.read(full) == full
    with pytest.raises(ValidationError) as refused:
        NestingSerializer.read({"tooth": 20, "mate": {}})
    assert set(refused.value.detail) == {"teeth", "tooth", "mate"}
    bare = {"teeth": 21, "mate": {"teeth": 41}}
    assert NestingSerializer.read(bare) == bare


def test_a_subclass_lends_its_parent_no_field():
    request = {"teeth": 20, "mate": {"teeth": 40}}
    assert NestingSerializer.read(request) == request
    with pytest.raises(ValidationError, match="Unknown field"):
        GearSerializer.read(request)


@pytest.mark.parametrize("body", [None, [], "20"])
def test_what_is_not_an_object_is_refused_as_a_whole(body):
    with pytest.raises(ValidationError) as refused:
        GearSerializer.read(body)
    assert list(refused.value.detail) == ["non_field_errors"]
