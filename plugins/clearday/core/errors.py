"""Errors that the command line shows as a message, with no traceback."""


class CleardayError(Exception):
    """The data has a problem, or a step failed."""

    exit_code = 1


class UsageError(CleardayError):
    """A wrong call or setting."""

    exit_code = 2


class BusyError(CleardayError):
    """Another run holds a lock that this one was not to wait for."""


def unwrapped(error: BaseException) -> BaseException:
    """The driver's own error, if SQLAlchemy has wrapped one."""
    return getattr(error, "orig", None) or error


def describe(error: BaseException) -> str:
    """One line. The later lines of a database's message may quote a record."""
    if isinstance(error, CleardayError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    first_line = str(error).strip().partition("\n")[0]
    return f"{type(error).__name__}: {first_line}"
