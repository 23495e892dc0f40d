from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from ratings.models import FactorTable, GridMisprint, RatingCell, RatingGrid


class AsPrinted(admin.ModelAdmin[Any]):
    """To look at only: a result names these tables as its source."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(RatingGrid)
class RatingGridAdmin(AsPrinted):
    list_display = ["__str__", "face_width_mm", "source"]


@admin.register(RatingCell)
class RatingCellAdmin(AsPrinted):
    list_display = ["grid", "teeth", "rpm", "power_w"]
    list_filter = ["grid", "rpm"]


@admin.register(GridMisprint)
class GridMisprintAdmin(AsPrinted):
    list_display = ["grid", "teeth", "rpm", "effect", "note"]
    list_filter = ["effect", "grid"]


@admin.register(FactorTable)
class FactorTableAdmin(AsPrinted):
    list_display = ["title", "method", "source", "provenance"]
    list_filter = ["method"]
