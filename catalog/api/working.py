"""The steps and warnings of a result, for routes whose results are not plain dataclasses."""

from rest_framework_dataclasses.serializers import DataclassSerializer

from catalog.working import Notice, Step


class StepSerializer(DataclassSerializer[Step]):
    class Meta:
        dataclass = Step


class NoticeSerializer(DataclassSerializer[Notice]):
    class Meta:
        dataclass = Notice
