"""The rating methods, one to a file. Nothing here uses Django."""
