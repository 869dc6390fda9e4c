"""The generator behind `make docs`."""
