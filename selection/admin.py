from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest

from selection.models import Design


@admin.register(Design)
class DesignAdmin(admin.ModelAdmin[Design]):
    """For clearing out. What a design says, and its link, are its owner's alone."""

    list_display = ["name", "owner", "calculation", "updated_at"]
    fields = ["name", "owner", "updated_at"]
    search_fields = ["name", "owner__username"]
    view_on_site = False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Design]:
        return Design.objects.in_brief()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Design | None = None) -> bool:
        return False
