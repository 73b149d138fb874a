"""Three-valued rules and the learned weights beside them."""
