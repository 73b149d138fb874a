"""The pack that is always loaded: preferences that hold for all English prose."""
