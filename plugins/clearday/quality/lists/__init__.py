"""The lists that a user supplies, which edits may consult."""
