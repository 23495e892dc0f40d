from django.db.models import QuerySet
from django_filters import rest_framework as filters

from ratings.models import RatingGrid


class GridFilter(filters.FilterSet):  # type: ignore[misc]
    kind = filters.ChoiceFilter(
        choices=[("spur", "spur"), ("helical", "helical")], method="by_kind"
    )

    class Meta:
        model = RatingGrid
        fields = ["helix_angle_deg", "module_mm"]

    def by_kind(self, grids: QuerySet[RatingGrid], name: str, kind: str) -> QuerySet[RatingGrid]:
        return (grids.filter if kind == "spur" else grids.exclude)(helix_angle_deg=0)
