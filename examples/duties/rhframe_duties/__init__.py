"""An example application: who must do what under a contract. docs/applications.md walks through it."""
