"""`rh adapt`: a pack from plain text, which a slower and more accurate chunker labels."""
