"""Finding gears for a duty. Nothing here uses Django."""
