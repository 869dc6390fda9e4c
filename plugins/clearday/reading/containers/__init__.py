"""What a file may arrive in: compression, archives, OpenPGP, and joined transmissions."""
