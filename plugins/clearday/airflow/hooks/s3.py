"""A prefix in an S3 bucket as a source, through Airflow's Amazon provider."""

import shutil
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import urllib3
from airflow.providers.amazon.aws.hooks.s3 import S3Hook
from botocore import exceptions
from botocore.config import Config

from clearday.pipeline.feeds.source import (
    BrokenConnectionError,
    Entry,
    SourceError,
    UnreadableFileError,
)

_BROKEN = (
    exceptions.ConnectionError,
    exceptions.HTTPClientError,
    exceptions.IncompleteReadError,
    urllib3.exceptions.HTTPError,
)


class S3Source:
    def __init__(self, connection_id: str, url: str, timeout_seconds: float) -> None:
        self._bucket, _, folder = url.removeprefix("s3://").partition("/")
        self._prefix = f"{folder.rstrip('/')}/" if folder else ""
        with _explained():
            hook = S3Hook(connection_id)
            # The poll does the retrying. What the connection itself asks for still wins.
            ours = Config(
                connect_timeout=timeout_seconds,
                read_timeout=timeout_seconds,
                retries={"total_max_attempts": 1},
            )
            hook.conn_config.botocore_config = ours.merge(hook.config)
        self._hook = hook

    def list_files(self, subfolders: bool) -> Iterator[Entry]:
        with _explained():
            pages = self._hook.conn.get_paginator("list_objects_v2").paginate(
                Bucket=self._bucket, Prefix=self._prefix, Delimiter="" if subfolders else "/"
            )
            for page in pages:
                for found in page.get("Contents", ()):
                    if not found["Key"].endswith("/"):  # a console's mark for a folder
                        yield Entry(
                            path=found["Key"].removeprefix(self._prefix),
                            size=found["Size"],
                            modified_at=found["LastModified"],
                            version=found["ETag"],
                        )

    def download(self, entry: Entry, target: Path) -> bool:
        with _explained():
            try:
                body = self._hook.conn.get_object(
                    Bucket=self._bucket, Key=self._prefix + entry.path, IfMatch=entry.version
                )["Body"]
            except exceptions.ClientError as error:
                if _status(error) in (404, 412):
                    return False
                if _status(error) == 403:  # also an object in cold storage
                    raise UnreadableFileError(
                        f"Cannot read {entry.path}: {_code(error)}."
                    ) from None
                raise
            with closing(body), target.open("wb") as copy:
                shutil.copyfileobj(body, copy)
        return True

    def close(self) -> None:
        """The client drops a broken connection by itself."""


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except exceptions.ClientError as error:
        # Only the code: S3's own message can quote the access key.
        if _status(error) >= 500 or _status(error) in (408, 429):
            raise BrokenConnectionError(f"S3 answered {_code(error)}.") from None
        raise SourceError(
            f"S3 answered {_code(error)}. Check the bucket's name, the connection's keys, "
            "and that they allow s3:ListBucket and s3:GetObject."
        ) from None
    except _BROKEN as error:
        raise BrokenConnectionError(f"The connection to S3 failed: {error}") from None
    except (exceptions.BotoCoreError, OSError, ValueError, TypeError) as error:
        raise SourceError(" ".join(str(error).split())) from None


def _status(error: exceptions.ClientError) -> int:
    return int(error.response["ResponseMetadata"]["HTTPStatusCode"])


def _code(error: exceptions.ClientError) -> str:
    return str(error.response["Error"]["Code"])
