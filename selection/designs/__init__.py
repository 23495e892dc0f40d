"""A result that is kept: its snapshot, and the report, layout and bill of materials made of it."""
