"""Corrections: what a user lays down about single sentences, and how a parse is made to obey it."""
