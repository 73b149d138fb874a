"""The rh pack for financial news."""
