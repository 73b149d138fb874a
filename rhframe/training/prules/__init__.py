"""Trains the P-rule engine."""
