"""Phrase search, in the notation of Tregex."""
