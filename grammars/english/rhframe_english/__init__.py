"""The English grammar, lexicon and built-in chunker."""
