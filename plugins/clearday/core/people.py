"""Who acts, and what each role may do."""

import os
import pwd
from enum import IntEnum
from typing import NamedTuple

CLEARDAY = "clearday"
"""The actor of what the data does."""


class Role(IntEnum):
    """Each may do all that those before it may."""

    VIEWER = 1
    ANALYST = 2
    APPROVER = 3
    ADMIN = 4

    def __str__(self) -> str:
        return self.name.lower()

    @classmethod
    def named(cls, typed: str) -> "Role | None":
        return cls.__members__.get(typed.strip().upper())


class Person(NamedTuple):
    name: str
    role: Role


def real_user() -> str:
    """The process's. No environment variable has a say."""
    return user_name(os.getuid())


def user_name(uid: int) -> str:
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:  # a container's user may have no name
        return f"uid {uid}"
