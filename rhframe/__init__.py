"""A phrase-structure parser whose decisions can be explained and corrected."""
