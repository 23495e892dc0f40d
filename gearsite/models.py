"""API tokens, and the counts behind the rate limit."""

import hashlib
import secrets

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models

SHOWN_CHARACTERS = 8


def _digest(secret: str) -> str:
    # A slow hash would add nothing: 256 random bits cannot be guessed.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class ApiToken(models.Model):
    """Only a digest is kept, so a copy of the database signs nobody in."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=80)
    beginning = models.CharField(max_length=SHOWN_CHARACTERS, editable=False)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created_at"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> str:
        """Make a token and return its secret, which cannot be had again."""
        secret = f"gs_{secrets.token_hex(32)}"
        cls.objects.create(
            user=user, name=name, beginning=secret[:SHOWN_CHARACTERS], digest=_digest(secret)
        )
        return secret

    @classmethod
    def matching(cls, secret: str) -> "ApiToken | None":
        live = cls.objects.select_related("user").filter(user__is_active=True)
        return live.filter(digest=_digest(secret)).first()


class RequestCount(models.Model):
    """One client's requests in its current period. `gearsite.counting` alone uses it."""

    client = models.CharField(max_length=64, primary_key=True)
    ends_at = models.FloatField(help_text="Seconds since the epoch.")
    requests = models.IntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.client
