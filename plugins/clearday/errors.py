"""Errors that the command line shows as a message, with no traceback."""


class CleardayError(Exception):
    """The data has a problem, or a step failed."""

    exit_code = 1


class UsageError(CleardayError):
    """A wrong call or setting."""

    exit_code = 2
