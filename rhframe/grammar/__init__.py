"""Reads transition networks, and turns them into tables."""
