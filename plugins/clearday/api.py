"""Reading, checking and writing a file from Python. No other module's names are public.

The DAG and its operators, in `clearday.airflow`, are the one exception.
"""

from clearday.core.errors import CleardayError, UsageError
from clearday.core.findings import Finding, RefusedFileError
from clearday.parsing.frames import read_frame as read
from clearday.pipeline.check import CheckResult, check
from clearday.pipeline.write import write

__all__ = [
    "CheckResult",
    "CleardayError",
    "Finding",
    "RefusedFileError",
    "UsageError",
    "check",
    "read",
    "write",
]
