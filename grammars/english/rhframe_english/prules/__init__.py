"""English for the P-rule engine."""
