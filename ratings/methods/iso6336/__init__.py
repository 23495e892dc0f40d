"""ISO 6336: pitting and root strength of external spur and helical pairs."""

from ratings.methods.iso6336.rating import rate

__all__ = ["rate"]
