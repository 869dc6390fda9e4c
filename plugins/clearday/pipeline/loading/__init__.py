"""What the load step is made of."""
