from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class GearsiteConfig(AppConfig):
    name = "gearsite"
    verbose_name = "Accounts"

    def ready(self) -> None:
        post_migrate.connect(_after_migrating, sender=self)


def _after_migrating(using: str, **_: Any) -> None:
    from gearsite.groups import provide_procurement_group

    provide_procurement_group(using)
