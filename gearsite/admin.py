from django.contrib import admin
from django.http import HttpRequest

from gearsite.models import ApiToken


@admin.register(ApiToken)
class ApiTokenAdmin(admin.ModelAdmin[ApiToken]):
    """For revoking. A token is made by its owner, who alone sees the secret."""

    list_display = ["name", "user", "beginning", "created_at"]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: ApiToken | None = None) -> bool:
        return False
