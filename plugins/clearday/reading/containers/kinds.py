"""Tells a container by its first bytes.

No signature may fit a file of records, which can start with ASCII or EBCDIC text, or with a
descriptor word: any two bytes, then two zeros.
"""

import re
import tarfile
from enum import StrEnum

from clearday.core.findings import RefusedFileError
from clearday.reading.rules import refusal

START_BYTES = 2**15 + 8
"""Enough for every signature. A disk image's comes last."""


class Kind(StrEnum):
    GZIP = "gzip"
    BZIP2 = "bzip2"
    XZ = "xz"
    ZIP = "zip"
    TAR = "tar"
    OPENPGP = "OpenPGP"


ARMOR = re.compile(rb"(?:\A|(?<=[\n\xbf]))-----BEGIN PGP (?:SIGNED )?MESSAGE-----")
_ARMOR_PREAMBLE = 1024
_TAR_CHECKSUM = re.compile(rb" *0*[1-7][0-7]{2,5} ?\0 ?")
_LENGTH = rb"(?:[\0-\xbf\xe0-\xfe]|[\xc0-\xdf].|\xff.{4})"
# The packets that can start a message (RFC 9580), under an old or a new header.
_PACKETS = (
    rb"(?:\x84.|\x85..|\xc1%b)(?:\x03.{8}[\x01\x02\x10\x12\x19\x1a]|\x06[\0\x15\x21])"
    % _LENGTH,  # to a key
    rb"[\x8c\xc3].(?:[\x04\x05][\x01-\x0d][\0-\x04]|\x06.[\x07-\x0d])",  # to a passphrase
    rb"[\x90\xc4](?:\x0d\x03|.\x06)[\0\x01]",  # one-pass signature
    rb"(?:\x88.|\x89..|\xc2%b)(?:\x03\x05|\x04)[\0\x01]" % _LENGTH,  # signature
    rb"(?:\xa3|\xc8%b)(?:\x01(?!\0\0.[^\xff])|\x02[\x08-\x78]|\x03BZh)" % _LENGTH,  # compressed
    rb"(?:\xac.|\xad..|\xae(?!.\0\0)....|\xcb%b)[btu][\0-\x3f]" % _LENGTH,  # literal data
    rb"[\xa8\xca]\x03PGP",  # marker
)
_OPENED = {
    Kind.GZIP: rb"\x1f\x8b(?!\0\0)",
    Kind.BZIP2: rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)",
    Kind.XZ: rb"\xfd7zXZ\0",
    Kind.ZIP: rb"PK\x03\x04|PK\x05\x06",
    Kind.TAR: rb".{257}ustar(?:\x0000|  \0)",
    Kind.OPENPGP: b"|".join(_PACKETS),
}
_REFUSED = {
    "a 7z archive": rb"7z\xbc\xaf\x27\x1c",
    "a RAR archive": rb"Rar!\x1a\x07",
    "a part of a split zip archive": rb"PK\x07\x08",
    "a Windows cabinet (CAB)": rb"MSCF\0\0\0\0.{4}\0\0\0\0.{8}\x03\x01",
    "a cpio archive": rb"07070[12][0-9A-Fa-f]{104}|070707[0-7]{70}|\xc7\x71(?!\0\0).{22}\0",
    "an ar archive": rb"!<arch>\n",
    "an ARJ archive": rb"\x60\xea.[\0-\x0a][\x1e-\x40]",
    "an LHA archive": rb"..-l[hz][0-7ds]-",
    "an ISO disk image": rb".{32768}\x01CD001",
    "a TSO transmit (XMIT) file": rb".[\xa0\xe0]" + "INMR01".encode("cp037"),
    "packed by TERSE": rb"[\x02\x05][\0\x01](?!\0\0)|[\x01\x07]\x89\x69\xa5",
    "packed by zstd": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",
    "packed by Unix compress (.Z)": rb"\x1f\x9d(?!\0\0)",
    "packed by lz4": rb"\x04\x22\x4d\x18|\x02\x21\x4c\x18",
    "packed by lzip": rb"LZIP\x01",
    "packed by lzma": rb"\x5d\0\0(?:[\x01-\xff]\0.{5}\0\0\0|..\xff{8})",
    "packed by lzop": rb"\x89LZO\0",
    "packed by Snappy": rb"\xff\x06\0\0sNaPpY",
    "a bare zlib stream": rb"\x78[\x01\x9c\xda](?!\0\0)",
    "uuencoded": rb"begin(?:-base64)? [0-7]{3} ",
    "a MIME message": rb"MIME-Version: 1\.0",
    "encrypted by OpenSSL": rb"Salted__",
    "encrypted by age": rb"age-encryption\.org/|-----BEGIN AGE ",
    "a PKCS #7 (S/MIME) message": rb"\x30.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07"
    rb"|-----BEGIN (?:PKCS7|CMS)-----",
    "an OpenPGP key or detached signature": rb"-----BEGIN PGP (?:SIGNATURE|P\w+ KEY BLOCK)-----",
    "a PDF document": rb"%PDF-\d",
    "a Parquet file": rb"PAR1\x15",
    "an Avro file": rb"Obj\x01",
    "an SQLite database": rb"SQLite format 3\0",
}


def kind_of(start: bytes) -> Kind | None:
    """None if it is no container. One that Clearday does not open is refused by its name."""
    # A tar starts with a member's name, which could pass for anything.
    if _is_tar_header(start[: tarfile.BLOCKSIZE]):
        return Kind.TAR
    for kind, signature in _OPENED.items():
        if re.match(signature, start, re.DOTALL):
            return kind
    if ARMOR.search(start, 0, _ARMOR_PREAMBLE):
        return Kind.OPENPGP
    for name, signature in _REFUSED.items():
        if re.match(signature, start, re.DOTALL):
            raise unopened(name)
    return None


def unopened(name: str) -> RefusedFileError:
    return refusal(
        "FILE-016",
        f"The file is {name}, which Clearday does not open. Take the records out of it first, or "
        "have them sent plain or as zip, tar, gzip, bzip2, xz or OpenPGP.",
    )


def _is_tar_header(block: bytes) -> bool:
    """The oldest tars have no signature, only a checksum."""
    try:
        tarfile.TarInfo.frombuf(block, "latin-1", "strict")
    except tarfile.HeaderError:
        return False
    return bool(_TAR_CHECKSUM.fullmatch(block[148:156]))
