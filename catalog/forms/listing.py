"""What the list page's address holds besides its filters."""

from django import forms
from django.http import QueryDict

from catalog.api.lists import MAX_PAGE, MAX_PAGE_SIZE
from catalog.filters import AnyOfField, listed_parts
from catalog.models import Part

PAGE_SIZE = 50
MOST_COMPARED = 4


class PagingForm(forms.Form):
    page = forms.IntegerField(min_value=1, max_value=MAX_PAGE, required=False)
    page_size = forms.IntegerField(min_value=1, max_value=MAX_PAGE_SIZE, required=False)

    def clean_page(self) -> int:
        return self.cleaned_data["page"] or 1

    def clean_page_size(self) -> int:
        return self.cleaned_data["page_size"] or PAGE_SIZE


class CompareForm(forms.Form):
    compare = AnyOfField(each=forms.IntegerField(min_value=1, max_value=2**63 - 1), required=False)

    def clean_compare(self) -> list[Part]:
        ids = list(dict.fromkeys(self.cleaned_data["compare"]))
        if len(ids) > MOST_COMPARED:
            raise forms.ValidationError(f"Choose at most {MOST_COMPARED} parts.")
        parts = listed_parts().defer(None).in_bulk(ids)
        if missing := [pk for pk in ids if pk not in parts]:
            raise forms.ValidationError(f"There is no part {missing[0]}. It may have been removed.")
        return [parts[pk] for pk in ids]


def query_without(query: QueryDict, *names: str, value: str | None = None) -> str:
    """The query, less its blanks and these parameters, or only this one value of them.

    >>> query_without(QueryDict("a=1&a=2&b=&c=3"), "a", value="1")
    '?a=2&c=3'
    """
    rest = QueryDict(mutable=True)
    for name, texts in query.lists():
        for text in texts:
            if text.strip() and not (name in names and value in (None, text)):
                rest.appendlist(name, text)
    return f"?{rest.urlencode()}"
