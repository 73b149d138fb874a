"""Universal Dependencies, made from the heads and functions of a phrase tree."""
