"""Results, and the readers of treebank files."""
