"""The rh pack for biomedical articles."""
