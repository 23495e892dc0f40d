"""Suppliers' lists: those waiting for review, and the record of those accepted."""

from django.db import models
from django.urls import reverse

from catalog.models.parts import Supplier


class Import(models.Model):
    """People and suppliers are kept by name, so that the record outlasts them."""

    class Status(models.TextChoices):
        PENDING = "pending"
        ACCEPTED = "accepted"
        UNDONE = "undone"

    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    file_name = models.CharField(max_length=255)
    file_size = models.PositiveIntegerField()
    supplier = models.CharField(max_length=120, blank=True)
    options = models.JSONField(default=dict)

    # What the last check found. The counts stand apart, so that a list need not load the rest.
    report = models.JSONField(null=True)
    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    problem_count = models.PositiveIntegerField(default=0)

    failure = models.TextField(blank=True, help_text="Why the last step was not taken.")
    conflicts = models.JSONField(default=list, help_text="The first parts that hold up an undo.")
    conflict_count = models.PositiveIntegerField(default=0)
    new_supplier_ids = models.JSONField(default=list)

    uploaded_by = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField(auto_now_add=True)
    accepted_by = models.CharField(max_length=200, blank=True)
    accepted_at = models.DateTimeField(null=True)
    undone_by = models.CharField(max_length=200, blank=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        permissions = [("import_parts", "Can import suppliers' lists")]

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])


class ImportFile(models.Model):
    """An upload until it is accepted. It is in the database, where every replica finds it."""

    record = models.OneToOneField(Import, models.CASCADE, primary_key=True)
    content = models.BinaryField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.record)


class ImportChange(models.Model):
    """What one import did to one part."""

    record = models.ForeignKey(Import, models.CASCADE, related_name="changes")
    # Not a foreign key: the record stays when the part goes.
    part_id = models.BigIntegerField(db_index=True)
    line = models.PositiveIntegerField()
    supplier = models.CharField(max_length=120)
    number = models.CharField(max_length=80)
    before = models.JSONField(null=True, help_text="Null for a part that was added.")
    after = models.JSONField()

    class Meta:
        ordering = ["id"]
        default_permissions = ()

    def __str__(self) -> str:
        return self.number


class ImportProgress(models.Model):
    """How far a running step has come. `catalog.importing.progress` alone reads and writes it."""

    record_id = models.BigIntegerField(primary_key=True)
    stage = models.CharField(max_length=40)
    done = models.IntegerField()
    total = models.IntegerField()
    heard_at = models.FloatField(help_text="Seconds since the epoch.")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.stage


class SupplierWording(models.Model):
    """What a supplier's own headings and material names were last said to mean."""

    supplier = models.OneToOneField(Supplier, models.CASCADE, primary_key=True)
    mapping = models.JSONField(default=dict)
    materials = models.JSONField(default=dict)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.supplier)
