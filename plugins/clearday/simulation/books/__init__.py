"""The firm's own books."""
