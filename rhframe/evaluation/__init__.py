"""Treebanks, and scores against them."""
