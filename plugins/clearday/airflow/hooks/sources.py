"""Opens a feed's SFTP server or bucket. Their providers are extras, imported only when needed."""

from collections.abc import Callable

from clearday.airflow.hooks.connections import get_connection
from clearday.core.errors import UsageError
from clearday.pipeline.feeds.source import Source, SourceError
from clearday.settings import Feed

_CONNECTION_TYPES = {"sftp": ("sftp", "ssh"), "s3": ("aws", "s3")}


def open_source(feed: Feed) -> Source:
    source_class = _source_class(feed.kind)
    connection_id = str(feed.connection)
    try:
        # Given an unknown connection, the S3 hook would use the machine's own credentials.
        connection_type = get_connection(connection_id).conn_type
    except UsageError as error:
        raise SourceError(str(error)) from None
    if connection_type not in _CONNECTION_TYPES[feed.kind]:
        raise SourceError(
            f"The connection has the type {connection_type}. A folder on a server needs the "
            "type sftp, and a source that starts with s3:// the type aws."
        )
    return source_class(connection_id, feed.source, feed.timeout_seconds)


def _source_class(kind: str) -> Callable[[str, str, float], Source]:
    try:
        if kind == "s3":
            from clearday.airflow.hooks.s3 import S3Source

            return S3Source
        from clearday.airflow.hooks.sftp import SftpSource

        return SftpSource
    except ModuleNotFoundError:
        raise SourceError(
            f"This needs the extra {kind}, which is not installed. "
            f"In a checkout of Clearday: pip install '.[{kind}]'"
        ) from None
