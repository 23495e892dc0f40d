"""A supplier's list, from its bytes to the catalogue: read, plan, write, undo."""
