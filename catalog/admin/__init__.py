from catalog.admin import reference  # noqa: F401
