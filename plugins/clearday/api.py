"""Reading, checking and writing a file from Python. No other module's names are public.

The DAG and its operators, in `clearday.airflow`, are the one exception.
"""

from clearday.core.errors import CleardayError, UsageError
from clearday.core.findings import Finding, RefusedFileError, SeveralFilesError
from clearday.preflight.check import CheckResult, check
from clearday.preflight.write import write
from clearday.reading.frames import read_frame as read

__all__ = [
    "CheckResult",
    "CleardayError",
    "Finding",
    "RefusedFileError",
    "SeveralFilesError",
    "UsageError",
    "check",
    "read",
    "write",
]
