"""Explanations: why a sentence got its tree, why not another, and what would change that."""
