"""The steps that see the best tree: coordination adjustments, then long-distance links."""
