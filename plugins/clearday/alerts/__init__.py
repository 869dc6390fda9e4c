"""Finds, words and routes alerts."""
