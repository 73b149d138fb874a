"""Scores against gold trees."""
