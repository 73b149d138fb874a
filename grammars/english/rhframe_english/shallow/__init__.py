"""English tags and chunks: what the network learns, and how its answers become a lattice."""
