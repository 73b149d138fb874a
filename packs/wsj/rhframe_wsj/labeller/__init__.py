"""A slow, accurate parser that labels text for the pack's models to learn from. `rh` never runs it."""
