"""Frames FICC's machine-readable output (MRO): GSD 137, GCF 752 and GCF 754."""
