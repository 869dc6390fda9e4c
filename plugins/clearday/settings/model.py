"""`clearday.toml`: what it may say, and a located error when it says something else."""

import re
import tomllib
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from clearday.core.errors import UsageError
from clearday.core.home import Home
from clearday.core.saved_text import read_saved_text
from clearday.core.text import LONGEST_KEY, firm_number
from clearday.layouts import formats
from clearday.layouts.catalogue import Catalogue, format_files, format_name
from clearday.layouts.model import DateOrder
from clearday.layouts.services import service_named, services
from clearday.settings.spellings import (
    Amount,
    AnyCase,
    Capitals,
    Date,
    Dates,
    OneOrMore,
    Percent,
    Time,
)

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

INBOX = "inbox"
FORMATS_SEEN = "formats_seen"
"""A folder of the home, with an empty file for each format of the firm's that has had a table."""

_MAIL_ADDRESS = re.compile(
    r"""(?:[^<>]*<)?(?P<quote>['"]?)(?i:mailto:)?"""
    r"""(?P<address>(?:"[^"]+"|[^\s<>@,;]+)@[^\s<>@,;]*[^\s<>@,;.'"])\.?(?P=quote)>?"""
)


def _known_format(name: str, info: ValidationInfo) -> str:
    """A firm's format that has a mistake, or has been removed, must not stop the other feeds."""
    known = list(formats())
    if home := info.context:
        known += map(format_name, format_files(home.extensions / "formats"))
        if (home.root / FORMATS_SEEN / name).is_file():
            return name
    if name not in known:
        raise ValueError(f"choose from {', '.join(known)}")
    return name


def _as_text(value: object) -> object:
    """A year, a firm's number or a date needs no quotes."""
    return str(value) if type(value) in (int, Decimal, date) else value


def _connection_id(name: str) -> str:
    # The value is not quoted: it may be a URL with a password, pasted here by mistake.
    if not re.fullmatch(r"[\w.-]+", name):
        raise ValueError("give the name of an Airflow connection; its address and secrets go there")
    return name


def _mail_address(typed: str) -> str:
    """Without what a mail program puts around it: a name, quotes or `mailto:`."""
    if not (match := _MAIL_ADDRESS.fullmatch(typed)):
        raise ValueError(f"{typed!r} is not an e-mail address")
    return match["address"]


def _ficc_if_true(value: object) -> object:
    """NSCC's quantities are mostly shares, which nobody counts in thousands."""
    return ["GSD", "GCF"] * value if isinstance(value, bool) else value


ConnectionId = Annotated[str, AfterValidator(_connection_id)]
Text = Annotated[str, BeforeValidator(_as_text)]
Services = Annotated[list[Annotated[Literal["GSD", "GCF", "NSCC"], Capitals]], OneOrMore]


class _Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid", frozen=True, str_strip_whitespace=True, defer_build=True
    )


class Reading(_Section):
    """How files are read. The top level sets it for all files, a feed for its own."""

    code_page: Annotated[Literal["cp037", "cp500", "cp1047"], AnyCase] = "cp037"
    trailer_extra: Literal[0, 1, 2] | None = None
    previous_day_before: Time | None = None
    edition: Text | None = None
    date_order: Annotated[DateOrder, AnyCase] | None = None
    allow_test_files: bool = False
    allow_future_files: bool = False
    pgp_connection: ConnectionId | None = None


class Feed(Reading):
    source: str = Field(default=INBOX, min_length=1)
    connection: ConnectionId | None = None
    pattern: str = Field(default="*", min_length=1)
    subfolders: bool = False
    format: Annotated[str, AnyCase, AfterValidator(_known_format)] | None = None
    expected: Annotated[Literal["settlement_days", "trading_days", "never"], AnyCase] = (
        "settlement_days"
    )
    deadline: Time | None = None
    deadline_days_after: int = Field(default=0, ge=0, le=5)
    """1 for a file that is due on the morning after its business date."""
    quiet_seconds: float | None = Field(default=None, ge=0, le=3600)
    """How long a file must stay unchanged before it is taken; unset, it depends on the source."""
    timeout_seconds: float = Field(default=30, gt=0, le=3600)
    columns: dict[str, str] = {}
    """Of a table: the heading of each field that goes by another than its format knows."""
    words: dict[str, dict[str, Text]] = {}
    """Of a table: by field, what its cells may say, and what each is read as."""
    values: dict[str, Text] = {}
    """Of a table: what every row has in these fields."""
    sheet: str | None = None
    scope: Annotated[Literal["open", "day"], AnyCase] = "open"
    services: Services = []
    """Those that a book covers even on a day when it names none of their trades."""
    par_in_thousands: Annotated[Services, BeforeValidator(_ficc_if_true)] = []

    @model_validator(mode="after")
    def _has_one_source_for_each_field(self) -> Self:
        if both := sorted(self.columns.keys() & self.values.keys()):
            raise ValueError(f"{both[0]} is in both columns and values; keep one")
        return self

    @model_validator(mode="after")
    def _can_be_polled(self) -> Self:
        if "://" in self.source and not re.match(r"s3://[^/@:]+(/|$)", self.source):
            raise ValueError(
                "source is a folder, or s3://bucket/prefix; "
                "for SFTP give the folder on the server, and put the server in the connection"
            )
        if self.kind == "s3" and not self.connection:
            raise ValueError("an S3 source needs a connection")
        if "/" in self.pattern:
            raise ValueError("pattern matches a file's name; its folder belongs in source")
        return self

    @property
    def kind(self) -> Literal["folder", "sftp", "s3"]:
        if self.source.startswith("s3://"):
            return "s3"
        return "sftp" if self.connection else "folder"

    def matches(self, file_name: str) -> bool:
        return fnmatchcase(file_name.lower(), self.pattern.lower())


class RuleOverride(_Section):
    rule: str
    outcome: Annotated[Literal["warn", "off"], AnyCase]
    reason: str = Field(min_length=1)
    feed: str | None = None


class Tolerances(_Section):
    book_amount: Amount = Decimal(0)
    gcf_reconciliation: Amount = Decimal(0)
    gsd_reconciliation: Amount = Decimal(0)
    repo_interest: Amount = Decimal("0.01")


class CalendarChanges(_Section):
    add_settlement_days: Dates = []
    remove_settlement_days: Dates = []
    add_trading_days: Dates = []
    remove_trading_days: Dates = []


class Calendars(CalendarChanges):
    """Changes for every service, and then each one's own."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, CalendarChanges] = Field(init=False)

    @property
    def by_service(self) -> dict[str, CalendarChanges]:
        return self.__pydantic_extra__

    @model_validator(mode="before")
    @classmethod
    def _services_in_any_case(cls, typed: object, info: ValidationInfo) -> object:
        if not isinstance(typed, dict) or info.mode == "json":  # a copy of what has been checked
            return typed
        home, spelled = info.context, {}
        for key, value in typed.items():
            if key in cls.model_fields:
                spelled[key] = value
                continue
            if not (service := service_named(key, services(home))):
                if not isinstance(value, dict):
                    raise ValueError(f"{key} is an unknown key{_key_hint(key)}")
                if home and Catalogue.of_home(home).problems:
                    continue  # a mistake in the layout that names it must not stop all others
                raise ValueError(f"{key} is no service; choose from {', '.join(services(home))}")
            if service in spelled:
                raise ValueError(f"{service} has two sections; keep one")
            spelled[service] = value
        return spelled


class Route(_Section):
    connection: ConnectionId
    to: Annotated[list[Annotated[str, AfterValidator(_mail_address)]], OneOrMore] = []
    owner: Annotated[list[str], OneOrMore] = []
    """If given, it hears only of these owners' items."""


class OwnerRule(_Section):
    """Fits an item that has one of the values of each key that is given."""

    owner: str = Field(min_length=1)
    kind: Annotated[list[Annotated[str, AnyCase]], OneOrMore] = []
    service: Annotated[list[Annotated[str, Capitals]], OneOrMore] = []
    contra: Annotated[
        list[Annotated[Text, AfterValidator(firm_number)]], OneOrMore, BeforeValidator(_as_text)
    ] = []


class Desk(_Section):
    approval_amount: Amount | None = None
    items_from: Date | None = None
    """Earlier causes leave the list in time. By default, a month before the first build."""
    owners: list[OwnerRule] = []
    teams: dict[str, Annotated[list[str], OneOrMore]] = {}

    def owners_for(self, user: str) -> list[str]:
        """The user, and the teams that the user is in."""
        teams = self.teams.items()
        return [user, *(team for team, names in teams if user.lower() in map(str.lower, names))]


class Alerts(_Section):
    routes: dict[str, Route] = {}
    heartbeat: ConnectionId | None = None
    rejects_percent: Percent = Decimal(1)
    record_count_factor: Decimal = Field(default=Decimal(3), gt=1)
    action_amount: Amount = Decimal(10_000_000)
    action_age_days: int = Field(default=5, ge=1)
    cost_basis_days: int = Field(default=3, ge=0)

    def destinations(self) -> dict[str, Route]:
        """The routes, one for each e-mail address, so that a bad address fails alone."""
        return {
            f"{name} ({to[0]})" if to else name: route.model_copy(update={"to": to})
            for name, route in self.routes.items()
            for to in [[address] for address in route.to] or [[]]
        }


class Settings(Reading):
    security_master: str | None = None
    firm_directory: str | None = None
    gcf_long_side: Annotated[Literal["REVR", "REPO"], Capitals] = "REVR"
    nscc_corrections: Annotated[Literal["replace", "add"], AnyCase] = "replace"
    feeds: dict[str, Feed] = {}
    rules: list[RuleOverride] = []
    tolerances: Tolerances = Tolerances()
    calendar: Calendars = Calendars()
    alerts: Alerts = Alerts()
    desk: Desk = Desk()

    @model_validator(mode="after")
    def _names_can_be_keys(self) -> Self:
        for name in (*self.feeds, *self.alerts.routes):
            if len(name) > LONGEST_KEY:
                raise ValueError(f"the name {name[:40]}... is over {LONGEST_KEY} characters long")
        return self

    @model_validator(mode="after")
    def _overrides_name_feeds(self) -> Self:
        for override in self.rules:
            if override.feed and override.feed not in self.feeds:
                raise ValueError(f"rule {override.rule} names the unknown feed {override.feed!r}")
        return self

    def feed_for(
        self, file_name: str, format_name: str | None = None, *, came_as: str | None = None
    ) -> str | None:
        """The feed that a file came as, while that can be its feed; else the first that fits it."""
        possible = [
            name
            for name, feed in self.feeds.items()
            if feed.format in (None, format_name or feed.format)
        ]
        if came_as in possible:
            return came_as
        fitting = (name for name in possible if self.feeds[name].matches(file_name))
        return next(fitting, None if came_as in self.feeds else came_as)

    @property
    def pgp_connections(self) -> set[str]:
        return {each.pgp_connection for each in (self, *self.feeds.values()) if each.pgp_connection}

    def reading(self, feed_name: str | None) -> Reading:
        keys = set(Reading.model_fields)
        feed = self.feeds.get(feed_name or "")
        own = feed.model_dump(include=keys, exclude_unset=True) if feed else {}
        return Reading(**self.model_dump(include=keys) | own)


def load_settings(home: Home) -> Settings:
    path = home.settings_file
    try:
        text = read_saved_text(path)
    except (FileNotFoundError, NotADirectoryError):
        return Settings()
    try:
        return Settings.model_validate(tomllib.loads(text, parse_float=Decimal), context=home)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(f"{path}: {error}.{_syntax_hint(text, str(error))}") from None
    except ValidationError as error:
        raise UsageError(f"{path}: {'; '.join(map(_describe, error.errors()))}") from None


def _syntax_hint(text: str, error: str) -> str:
    located = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(located[1]) - 1 if located else -1]
    if re.search("[\u2018\u2019\u201c\u201d]", line):
        return " Replace the curly quotes with straight ones."
    if "\xa0" in line:
        return " Replace the no-break spaces with plain ones."
    if re.match(r"""[^=]+=\s*[^\s"'\[]""", line) and "overwrite" not in error:
        return ' Put text, times and punctuated amounts in quotes: deadline = "7:30".'
    return ""


def _describe(problem: "ErrorDetails") -> str:
    place = ".".join(map(str, problem["loc"]))
    message = problem["msg"].removeprefix("Value error, ")
    if problem["type"] == "extra_forbidden":
        message = "unknown key" + _key_hint(str(problem["loc"][-1]))
    elif problem["type"] in ("model_type", "dict_type"):
        message = "should be a named section, such as [feeds.gsd] or [alerts.routes.operations]"
    return f"{place}: {message}" if place else message


def _key_hint(key: str) -> str:
    sections = (Settings, Feed, RuleOverride, Tolerances, Calendars, Route, Alerts)
    known = {name for section in (*sections, Desk, OwnerRule) for name in section.model_fields}
    if key in known:
        return " here: it belongs to another section, or above the first one"
    close = get_close_matches(key.lower(), known, n=1)
    return f" (did you mean {close[0]}?)" if close else ""
