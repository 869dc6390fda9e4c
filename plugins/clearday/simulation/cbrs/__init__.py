"""Cost basis at CBRS."""
