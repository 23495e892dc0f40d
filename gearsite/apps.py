from typing import Any

from django.apps import AppConfig
from django.apps.registry import Apps
from django.db.models.signals import post_migrate, pre_migrate

from gearsite import ids
from gearsite.allocator import keep_freed_memory
from gearsite.restoring import refuse_if_half_restored


class GearsiteConfig(AppConfig):
    name = "gearsite"
    verbose_name = "Accounts"

    def ready(self) -> None:
        keep_freed_memory()
        self._last_ids: dict[str, int] = {}
        pre_migrate.connect(self._before_migrating, sender=self)
        post_migrate.connect(self._after_migrating, sender=self)

    def _before_migrating(self, apps: Apps, **_: Any) -> None:
        refuse_if_half_restored()
        self._last_ids = ids.last_ids(ids.counted_tables(apps.get_models()))

    def _after_migrating(
        self, using: str, apps: Apps | None = None, plan: Any = None, **_: Any
    ) -> None:
        from gearsite.groups import provide_procurement_group

        if plan and apps:
            ids.retire_ids(self._last_ids)
            # The count may have been lost already, in a restore by the first release.
            ids.retire_ids(ids.named_ids(apps))
        provide_procurement_group(using)
