"""Gear dimensions, meshing and tooth outlines. Nothing here uses Django."""
