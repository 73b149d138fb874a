"""Wang's P-rule parser: the engine that cannot fail."""
