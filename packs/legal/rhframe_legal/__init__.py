"""The rh pack for legal text."""
