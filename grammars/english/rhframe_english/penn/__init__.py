"""What the Penn Treebank's labels mean."""
