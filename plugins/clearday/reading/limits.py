"""The limits past which a file is refused, and the sizes that keep memory flat below them."""

MAX_FILE_BYTES = 8 * 2**30
MAX_UNPACKED_BYTES = 8 * 2**30
MAX_PACKING_RATIO = 700
"""Unpacked to packed size. Even identical records stay below 400; one byte repeated gives 1,000."""
MAX_LINES = 50_000_000
MAX_ZIP_DIRECTORY_BYTES = 2**20
MAX_RECORD_BYTES = 32_760
"""The longest record that a mainframe data set can hold."""
MAX_SEGMENTS = 1_000

BLOCK_BYTES = 2**18
"""Small enough to stay in the processor's cache through each pass over it."""
SAMPLE_BYTES = 2**17
"""How much of a file's start tells its form and format."""
BATCH_RECORDS = 20_000
BATCH_BYTES = 2**23
