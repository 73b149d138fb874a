"""Stanza as a chunker for rh."""
