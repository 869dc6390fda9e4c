"""Gives the OpenPGP key that an Airflow connection holds."""

from functools import cache, partial
from pathlib import Path

from clearday.airflow.hooks.connections import get_connection
from clearday.core.errors import UsageError
from clearday.reading.model import PgpKey, PgpKeySource


def pgp_key_source(connection_id: str | None) -> PgpKeySource | None:
    """For `ReadOptions`. The connection is looked up only when a file needs it."""
    return cache(partial(pgp_key, connection_id)) if connection_id else None


def pgp_key(connection_id: str) -> PgpKey:
    """The extras are named as in Airflow's SFTP provider. The password is the passphrase."""
    connection = get_connection(connection_id)
    extra, passphrase = connection.extra_dejson, connection.password
    if not isinstance(passphrase, str | None):
        raise UsageError(f"Put the password of the connection {connection_id} in quotes.")
    material = str(extra.get("private_key") or "").encode()
    if not material and (key_file := extra.get("key_file")):
        try:
            material = Path(str(key_file)).expanduser().read_bytes()
        except OSError as error:
            # The value is not quoted: it may be the key itself, put here by mistake.
            raise UsageError(
                f"Cannot read the key_file of the connection {connection_id}: {error.strerror}."
            ) from None
    if not material and not passphrase:
        raise UsageError(
            f"The connection {connection_id} needs an OpenPGP key in its extra key_file or "
            "private_key, or a passphrase as its password."
        )
    return PgpKey(material or None, passphrase or None)
