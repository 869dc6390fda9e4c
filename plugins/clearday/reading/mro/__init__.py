"""Frames FICC's machine-readable output (MRO), which GSD and GCF both send."""
