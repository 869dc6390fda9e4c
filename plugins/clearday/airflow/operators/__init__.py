"""One pipeline step each."""
