"""The `rh` command, one module a subcommand."""
