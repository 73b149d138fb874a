"""English tokens and sentences, by the conventions of the Penn Treebank."""
