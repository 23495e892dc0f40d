"""Django's admin, behind the site's own sign-in page."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.apps import AdminConfig
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse


class AdminSite(admin.AdminSite):
    site_header = "Gearsite data"
    site_title = "Gearsite"

    def has_permission(self, request: HttpRequest) -> bool:
        """Joining Procurement is enough: nobody has to remember the staff flag as well."""
        return super().has_permission(request) or request.user.has_perm("catalog.change_part")

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied
        wanted = request.GET.get("next") or reverse("admin:index")
        return redirect(reverse("sign-in", query={"next": wanted}))


class Config(AdminConfig):
    default_site = "gearsite.admin_site.AdminSite"
