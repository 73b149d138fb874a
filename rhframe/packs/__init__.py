"""A pack's folder and manifest."""
