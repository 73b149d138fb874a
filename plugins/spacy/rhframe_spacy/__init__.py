"""spaCy as a chunker for rh."""
