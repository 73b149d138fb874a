"""The transition-network parser that builds phrases over chunks."""
