"""Trains the adapters and heads. It needs the `train` extra."""
