"""Reading and checking what people type and programs send."""
