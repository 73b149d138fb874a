"""Learning a pack from a treebank."""
