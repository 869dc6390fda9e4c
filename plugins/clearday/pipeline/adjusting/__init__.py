"""A person overrules a record: what that would do, and how a load applies it."""
