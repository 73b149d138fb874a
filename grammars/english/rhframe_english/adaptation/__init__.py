"""Learning English from a slower and more accurate chunker."""
