"""Treasury trades and repos at FICC: GSD and GCF."""
