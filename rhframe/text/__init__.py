"""From bytes to sentences of tokens with true offsets."""
