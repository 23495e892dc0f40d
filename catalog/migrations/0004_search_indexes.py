"""Trigram indexes for the search box, on PostgreSQL. Without them a search reads every part."""

from django.db import DatabaseError, migrations, transaction

INDEXES = {"part_number_trigrams": "bare_number", "part_text_trigrams": "UPPER(description)"}


def add_indexes(apps, editor):
    if editor.connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic(using=editor.connection.alias):
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            for name, text in INDEXES.items():
                editor.execute(
                    f"CREATE INDEX {name} ON catalog_part USING gin ({text} gin_trgm_ops)"
                )
    except DatabaseError:
        # The extension is not installed, or not ours to enable. Search is then only slower.
        return


def remove_indexes(apps, editor):
    for name in INDEXES:
        editor.execute(f"DROP INDEX IF EXISTS {name}")


class Migration(migrations.Migration):
    dependencies = [("catalog", "0003_imports")]
    operations = [migrations.RunPython(add_indexes, remove_indexes)]
