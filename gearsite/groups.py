"""The ready-made group for people who look after the catalogue."""

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
from django.db import connections

PROCUREMENT = "Procurement"
PROCUREMENT_PERMISSIONS = (
    "import_parts",
    *(
        f"{action}_{model}"
        for model in ("part", "supplier")
        for action in ("view", "add", "change", "delete")
    ),
    # Not change or delete: a material's figures decide what every rating says.
    "view_material",
    "add_material",
)


def provide_procurement_group(database: str) -> None:
    if Group._meta.db_table not in connections[database].introspection.table_names():
        return
    # Django makes each app's permissions in turn, and has not come to the catalogue's yet.
    create_permissions(apps.get_app_config("catalog"), verbosity=0, using=database)
    group, _ = Group.objects.using(database).get_or_create(name=PROCUREMENT)
    group.permissions.add(
        *Permission.objects.using(database).filter(
            content_type__app_label="catalog", codename__in=PROCUREMENT_PERMISSIONS
        )
    )
