"""NLTK as a chunker for rh."""
