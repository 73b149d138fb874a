"""The locator's analyzers for English. docs/rules.md lists the marks that they set."""
