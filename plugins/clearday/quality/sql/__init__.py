"""Edits as SQL conditions, and the words that they may use."""
