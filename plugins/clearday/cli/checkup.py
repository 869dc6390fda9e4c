"""The checks of `clearday doctor`. Each says what it found, or raises what to fix."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path

import yaml
from psycopg.errors import InsufficientPrivilege, ReadOnlySqlTransaction

from clearday.cli.connections import prepare_connections
from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import Home
from clearday.core.problems import Problem
from clearday.core.text import counted
from clearday.ledger import ownership
from clearday.pipeline.feeds.places import Place, places
from clearday.pipeline.feeds.source import Source
from clearday.pipeline.verify import verify
from clearday.preflight.survey import survey
from clearday.quality.edits.overrides import require_known_rules
from clearday.quality.lists.firm_directory import firm_directory_of
from clearday.quality.lists.security_master import security_master_of
from clearday.reading.containers.openpgp import check_key
from clearday.settings import Feed, Route, Settings, load_settings
from clearday.warehouse import open_warehouse, scalar
from clearday.warehouse.access import tried_reader_parameters
from clearday.warehouse.privileges import require_privileges


def checks(home: Home) -> Iterator[tuple[str, Callable[[], str]]]:
    yield "settings", partial(_settings, home)
    yield "database", partial(_database, home)
    yield from _reader(home)
    if (connections := home.folder("secrets") / "connections.yaml").exists():
        yield "connections", partial(_connections_file, home, connections)
    if home.extensions.exists():
        yield from _extensions(home)
    try:
        settings = load_settings(home)
    except UsageError:
        return  # the first check has said why
    yield from _checks_of(home, settings)


def _reader(home: Home) -> Iterator[tuple[str, Callable[[], str]]]:
    try:
        warehouse = open_warehouse(home)
    except CleardayError:
        return  # the check of the database has said why
    if not warehouse.is_embedded:
        yield "read-only role", lambda: f"{tried_reader_parameters(warehouse)['user']} logs in"


def _checks_of(home: Home, settings: Settings) -> Iterator[tuple[str, Callable[[], str]]]:
    if settings.rules:
        yield "rules", partial(_rules, home, settings)
    if settings.security_master:
        yield "security master", partial(_security_master, home, settings)
    if settings.firm_directory:
        yield "firm directory", partial(_firm_directory, home, settings)
    alerts = settings.alerts
    keys = sorted(settings.pgp_connections)
    is_remote = any(feed.connection for feed in settings.feeds.values())
    if alerts.routes or alerts.heartbeat or is_remote or keys:
        prepare_connections(home)
    for connection_id in keys:
        yield f"OpenPGP {connection_id}", partial(_pgp_key, connection_id)
    for place in places(home, settings):
        yield f"feed {', '.join(place.feeds)}", partial(_place, place)
    for name, route in alerts.routes.items():
        yield f"route {name}", partial(_route, route)
    if alerts.heartbeat:
        yield "heartbeat", partial(_route, Route(connection=alerts.heartbeat))


def _extensions(home: Home) -> Iterator[tuple[str, Callable[[], str]]]:
    def complain(problem: Problem) -> str:
        raise UsageError(str(problem))

    try:
        found = survey(open_warehouse(home))
    except (CleardayError, InsufficientPrivilege, ReadOnlySqlTransaction):
        return  # the check of the database has said why
    for problem in found.problems:
        yield "extensions", partial(complain, problem)
    if not found.problems:
        yield "extensions", lambda: f"{home.extensions} has {len(found.extensions):,}"


def _settings(home: Home) -> str:
    settings = load_settings(home)
    if not home.settings_file.exists():
        return f"none, so the defaults hold; `clearday init` writes {home.settings_file}"
    feeds, routes = len(settings.feeds), len(settings.alerts.routes)
    return f"{home.settings_file} has {counted(feeds, 'feed')} and {counted(routes, 'alert route')}"


def _rules(home: Home, settings: Settings) -> str:
    require_known_rules(home, settings)
    return counted(len(settings.rules), "override")


def _security_master(home: Home, settings: Settings) -> str:
    master = security_master_of(home, settings)
    return counted(len(master.securities) if master else 0, "CUSIP")


def _firm_directory(home: Home, settings: Settings) -> str:
    directory = firm_directory_of(home, settings)
    return counted(len(directory.firms) if directory else 0, "firm")


def _database(home: Home) -> str:
    warehouse = open_warehouse(home)
    with warehouse.connect() as connection:
        require_privileges(connection)
        version = scalar(connection, "show server_version")
        files = scalar(connection, "select count(*) from ledger.receipts")
        ownership.require_own(connection, home)
        verify(warehouse, ["originals"], seconds=2)
        if faults := scalar(connection, "select array_agg(message) from ledger.faults"):
            more = f" And {len(faults) - 1:,} more." * (len(faults) > 1)
            raise CleardayError(f"{faults[0]}{more} See: clearday verify")
    whose = "the home's own" if warehouse.is_embedded else "your"
    how = " through a pooler in session mode" * warehouse.is_pooled
    return f"{whose} PostgreSQL {version}{how}, with {counted(files, 'file')}"


def _connections_file(home: Home, path: Path) -> str:
    """Airflow takes a file that it cannot parse for one with no connections."""
    try:
        connections = yaml.safe_load(path.read_text()) or {}
    except (yaml.YAMLError, UnicodeError) as error:
        # Only the place: YAML's message quotes the line, and so a password.
        mark = getattr(error, "problem_mark", None)
        line = f" near line {mark.line + 1}" if mark else ""
        raise UsageError(f"{path} is not valid YAML in UTF-8{line}.") from None
    if not isinstance(connections, dict):
        raise UsageError(f"{path} should have lines such as `name: URL`, with a blank after `:`.")
    if path.stat().st_mode & 0o077:
        raise UsageError(f"Others may read {path}. Run chmod 600 on it.")
    prepare_connections(home)
    from clearday.airflow.hooks.connections import is_well_formed  # imports Airflow

    if malformed := [name for name in map(str, connections) if not is_well_formed(name)]:
        raise UsageError(
            f"In {path}, Airflow cannot read {', '.join(malformed)}. Check the "
            "keys' names, quote a password of digits, and percent-encode a password in a URL."
        )
    return f"{path} has {counted(len(connections), 'connection')}"


def _place(place: Place) -> str:
    with closing(place.open(_open_source)) as source:
        entries = source.list_files(place.subfolders)
    feeds = [place.feed_of(entry) for entry in entries]
    matches = ", ".join(f"{feeds.count(name):,} for {name}" for name in place.feeds)
    return f"{place.name} holds {counted(len(entries), 'file')}: {matches}"


def _open_source(feed: Feed) -> Source:
    from clearday.airflow.hooks.sources import open_source  # imports Airflow

    return open_source(feed)


def _pgp_key(connection_id: str) -> str:
    from clearday.airflow.hooks.pgp import pgp_key  # imports Airflow

    return check_key(pgp_key(connection_id))


def _route(route: Route) -> str:
    from clearday.airflow.hooks.routes import resolve_route
    from clearday.alerts.routes import check

    return check(resolve_route(route))
