"""`clearday.toml`: what it may say, and a located error when it says something else."""

import tomllib
from datetime import date, time
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from clearday.errors import UsageError
from clearday.home import Home
from clearday.layouts import formats


def _known_format(name: str) -> str:
    if name not in formats():
        raise ValueError(f"choose from {', '.join(formats())}")
    return name


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Reading(_Section):
    """How files are read. The top level sets it for all files, a feed for its own."""

    code_page: Literal["cp037", "cp500", "cp1047"] = "cp037"
    trailer_extra: Literal[0, 1, 2] | None = None
    previous_day_before: time | None = None
    allow_test_files: bool = False


class Feed(Reading):
    source: str = "inbox"
    connection: str | None = None
    pattern: str = "*"
    format: Annotated[str, AfterValidator(_known_format)] | None = None
    expected: Literal["settlement_days", "trading_days", "never"] = "settlement_days"
    deadline: time | None = None
    deadline_days_after: int = Field(default=0, ge=0, le=5)
    """1 for a file that is due on the morning after its business date."""

    def matches(self, file_name: str) -> bool:
        return fnmatchcase(file_name.lower(), self.pattern.lower())


class RuleOverride(_Section):
    rule: str
    outcome: Literal["warn", "off"]
    reason: str = Field(min_length=1)
    feed: str | None = None


class Tolerances(_Section):
    gcf_reconciliation: Decimal = Field(default=Decimal(0), ge=0)
    repo_interest: Decimal = Field(default=Decimal("0.01"), ge=0)


class CalendarChanges(_Section):
    add_settlement_days: list[date] = []
    remove_settlement_days: list[date] = []
    add_trading_days: list[date] = []
    remove_trading_days: list[date] = []


class Settings(Reading):
    security_master: str | None = None
    feeds: dict[str, Feed] = {}
    rules: list[RuleOverride] = []
    tolerances: Tolerances = Tolerances()
    calendar: CalendarChanges = CalendarChanges()

    @model_validator(mode="after")
    def _overrides_name_feeds(self) -> Self:
        for override in self.rules:
            if override.feed and override.feed not in self.feeds:
                raise ValueError(f"rule {override.rule} names the unknown feed {override.feed!r}")
        return self

    def feed_for(self, file_name: str) -> str | None:
        """The feed that a file given by hand belongs to: the first whose pattern it matches."""
        return next((name for name, feed in self.feeds.items() if feed.matches(file_name)), None)

    def reading(self, feed_name: str | None) -> Reading:
        keys = set(Reading.model_fields)
        feed = self.feeds.get(feed_name or "")
        own = feed.model_dump(include=keys, exclude_unset=True) if feed else {}
        return Reading(**self.model_dump(include=keys) | own)


def load_settings(home: Home) -> Settings:
    path = home.settings_file
    try:
        content = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return Settings()
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return Settings.model_validate(tomllib.loads(content.decode(encoding), parse_float=Decimal))
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        raise UsageError(f"{path}: {error}") from error
    except ValidationError as error:
        problems = [
            f"{'.'.join(map(str, problem['loc']))}: "
            + ("unknown key" if problem["type"] == "extra_forbidden" else problem["msg"])
            for problem in error.errors()
        ]
        raise UsageError(f"{path}: {'; '.join(problems)}") from None
