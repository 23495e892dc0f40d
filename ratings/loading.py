from pathlib import Path


def load_ratings(folder: Path) -> None:
    """Fill the rating tables from the fixtures."""
