"""Makes one message of any number of alerts of one kind."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from clearday.alerts.model import Alert, plural_of
from clearday.core.text import counted, dollars, visible

_SPELT_OUT = 10
_LONGEST_SUBJECT, _LONGEST_LINE = 140, 600


@dataclass(frozen=True)
class Message:
    subject: str
    body: str
    tone: Literal["failure", "success", "info"]


TEST_MESSAGE = Message(
    subject="[Clearday] Test alert",
    body="This route works. Nothing is wrong: someone ran `clearday test-alert`.",
    tone="info",
)


def message_about(alerts: Sequence[Alert], *, is_all_clear: bool = False) -> Message:
    """The largest come first, and a long tail is only counted."""
    ranked = sorted(alerts, key=lambda alert: -(alert.amount or 0))
    several = f"{len(ranked):,} {plural_of(ranked[0].kind, ranked[0].plural)}"
    headline = ranked[0].title if len(ranked) == 1 else several
    if amount := sum((alert.amount for alert in ranked if alert.amount), Decimal(0)):
        unknown = sum(alert.amount is None for alert in ranked)
        rest = f", {counted(unknown, 'amount')} not known" * bool(unknown)
        headline += f" ({dollars(amount)}{rest})"
    paragraphs = [
        _cleared(alert) if is_all_clear else _raised(alert) for alert in ranked[:_SPELT_OUT]
    ]
    if len(ranked) > _SPELT_OUT:
        paragraphs.append([f"And {len(ranked) - _SPELT_OUT:,} more. See: clearday status"])
    return Message(
        subject=_line(f"[Clearday] {'Cleared: ' * is_all_clear}{headline}", _LONGEST_SUBJECT),
        body="\n\n".join("\n".join(_line(x, _LONGEST_LINE) for x in lines) for lines in paragraphs),
        tone="success" if is_all_clear else "failure",
    )


def _raised(alert: Alert) -> list[str]:
    money = "not known" if alert.amount is None else dollars(alert.amount)
    return [f"{alert.title}.", alert.detail, f"At stake: {money}", f"Look closer: {alert.command}"]


def _cleared(alert: Alert) -> list[str]:
    return [f"This alert has ended: {alert.title}."]


def _line(text: str, longest: int) -> str:
    text = visible(text)
    return text if len(text) <= longest else text[: longest - 3] + "..."
