"""The hooks, what plugins hand over through them, and the registry of it all."""
