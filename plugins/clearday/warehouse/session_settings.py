"""What every session sets for itself, whatever its role, database or server has as defaults.

They are set by a statement, since a pooler refuses or ignores the startup parameter `options`.
"""

from psycopg import sql

SESSION_SETTINGS = {
    "timezone": "America/New_York",
    "jit": "off",  # compiling a wide query takes longer than running it
    "work_mem": "128MB",  # the default spills a day's sorts to disk
    "tcp_keepalives_idle": "60",  # a lock must end soon if its holder's machine vanishes
    # The rest are PostgreSQL's own defaults, which our SQL, drivers and digests rely on.
    "search_path": '"$user", public',
    "default_transaction_isolation": "read committed",
    "datestyle": "ISO, MDY",
    "intervalstyle": "postgres",
    "extra_float_digits": "1",
    "bytea_output": "hex",
    "lc_numeric": "C",
    "standard_conforming_strings": "on",
    "array_nulls": "on",
    "transform_null_equals": "off",
    "quote_all_identifiers": "off",
    "exit_on_error": "off",
}
# A backfill's build takes minutes, and a lock's session waits or idles while others work.
_TIMEOUTS = ("statement", "lock", "idle_session", "idle_in_transaction_session")
_FIRST_WITH_TRANSACTION_TIMEOUT = 17_00_00
# A file leaves the inbox once its receipt is committed. A stricter setting stays.
_DURABLE_COMMITS = (
    "select set_config('synchronous_commit', 'local', false) "
    "where current_setting('synchronous_commit') = 'off'"
)


def setting_up(server_version: int, **overrides: str) -> str:
    """Statements for one round trip. The timeouts go first, lest they end the others."""
    timeouts = [*_TIMEOUTS, *["transaction"] * (server_version >= _FIRST_WITH_TRANSACTION_TIMEOUT)]
    calls = ", ".join(
        f"set_config('{name}', {sql.quote(value)}, false)"
        for name, value in (SESSION_SETTINGS | overrides).items()
    )
    lifted = [f"set {name}_timeout = 0" for name in timeouts]
    return "; ".join([*lifted, f"select {calls}", _DURABLE_COMMITS])
