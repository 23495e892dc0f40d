from catalog.admin import parts, reference  # noqa: F401
