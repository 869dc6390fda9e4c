"""The limits past which a file is refused, and the sizes that keep memory flat below them."""

from clearday.layouts import kinds

MAX_FILE_BYTES = 8 * 2**30
MAX_UNPACKED_BYTES = 8 * 2**30
MAX_PACKING_RATIO = 700
"""Unpacked to packed size, for deflate. Identical records stay below 400; one byte gives 1,000."""
MAX_OVERALL_RATIO = 5_000
"""The same for bzip2 and xz, which pack far tighter, and for all of a file's layers together."""
FREE_UNPACKED_BYTES = 2**26
"""So much may come out of a file at any ratio."""
MAX_DEPTH = 8
MAX_MEMBERS = 10_000
MAX_ZIP_DIRECTORY_BYTES = 2**22
MAX_TAR_HEADERS_BYTES = 2**24
MAX_TAR_HEADER_BYTES = 2**14
MAX_XZ_MEMORY_BYTES = 80 * 2**20
MAX_PGP_SILENCE_SECONDS = 60
MAX_LINES = 50_000_000
MAX_RECORD_BYTES = kinds.MAX_RECORD_BYTES
MAX_SEGMENTS = 1_000

BLOCK_BYTES = 2**18
"""Small enough to stay in the processor's cache through each pass over it."""
SAMPLE_BYTES = 2**17
"""How much of a file's start tells its form and format."""
RECORDS_ASKED = 200
"""How many of the first records vote on the format."""
BATCH_RECORDS = 20_000
BATCH_BYTES = 2**23
KEPT_MRO_BYTES = 96 * 2**20
"""Room for the records of a full MRO file with usual print images, without their padding."""
