"""The limits past which a file is refused, and the sizes that keep memory flat below them."""

MAX_FILE_BYTES = 16 * 2**30
MAX_UNPACKED_BYTES = 16 * 2**30
MAX_PACKING_RATIO = 1_000
"""Unpacked to packed size. Deflate reaches this only on one byte repeated, never on records."""
MAX_ZIP_DIRECTORY_BYTES = 2**20
MAX_RECORD_BYTES = 32_760
"""The longest record that a mainframe data set can hold."""
MAX_SEGMENTS = 1_000

BLOCK_BYTES = 8 * 2**20
SAMPLE_BYTES = 2**17
"""How much of a file's start tells its form and format."""
BATCH_RECORDS = 25_000
