import pytest

from catalog.models import Part, Supplier


@pytest.fixture
def add_part(db):
    """Adds a part from another supplier, with only a pitch and teeth unless told more."""

    def add(number, **figures):
        supplier, _ = Supplier.objects.get_or_create(slug="acme", name="Acme")
        given = {"module_mm": 2, "teeth": 20} | figures
        return Part.objects.create(supplier=supplier, number=number, **given)

    return add


@pytest.fixture
def shipped(db):
    """Finds a shipped part by its number."""
    return lambda number: Part.objects.get(number=number, as_shipped__isnull=False)
