"""What the ways of sending share. It imports none of them, as most polls send nothing."""

from dataclasses import dataclass, field
from typing import Literal

from clearday.core.errors import CleardayError

TIMEOUT_SECONDS = 15


class DeliveryError(CleardayError):
    """A route did not take a message."""


@dataclass(frozen=True, kw_only=True)
class Mailing:
    """Where an e-mail route leads. Any other leads to a URL."""

    host: str
    port: int
    tls: Literal["implicit", "starttls", "none"]
    login: str | None
    password: str | None = field(repr=False)
    sender: str
    sender_name: str
    to: list[str]
