"""The edits as they are declared: Clearday's, a firm's, and the user's overrides."""
