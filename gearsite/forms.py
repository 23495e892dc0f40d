from typing import Any

from django import forms
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.password_validation import password_validators_help_texts


class TokenForm(forms.Form):
    name = forms.CharField(
        label="Name of a new token",
        max_length=80,
        help_text="Say what will use it, such as “ERP price feed”.",
    )


class PasswordForm(PasswordChangeForm):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Django's own is an HTML list, which cannot stand inside a field's small print.
        self.fields["new_password1"].help_text = " ".join(password_validators_help_texts())
