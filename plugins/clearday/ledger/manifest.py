"""`ledger.json`: a backup's record of files, and how far each of its history files goes."""

import hashlib
import json
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from clearday.core.errors import CleardayError, UsageError
from clearday.core.home import write_atomically
from clearday.core.text import as_json

NAME = "ledger.json"
_VERSION = 4
"""Since 4 the logs have columns that an earlier release would drop, and so break their chains."""

Rows = list[dict[str, Any]]


class DamagedBackupError(CleardayError):
    """A file of a backup is not as it was written."""


class NoBackupError(UsageError):
    """A folder has no manifest that can be read."""


@dataclass(frozen=True)
class Manifest:
    tables: dict[str, Rows]
    history: dict[str, dict[str, Any]] = field(default_factory=dict)
    """By table: its `length`, the `sha256` of that many lines, and a log's `head`."""
    definitions: dict[str, str] = field(default_factory=dict)
    """The hashes of the backup's settings file and extensions, by path."""

    @property
    def originals(self) -> dict[str, str]:
        """Names by hash."""
        return {file["sha256"]: file["file_name"] for file in self.tables["receipts"]}

    @property
    def identities(self) -> set[tuple[str, str]]:
        return {(file["file_name"], file["sha256"]) for file in self.tables["receipts"]}


def write(folder: Path, manifest: Manifest) -> None:
    content = {"version": _VERSION, **asdict(manifest)}
    content["sha256"] = _digest(content)
    write_atomically(folder / NAME, json.dumps(content, default=as_json, indent=1).encode())


def read(folder: Path) -> Manifest:
    try:
        content = json.loads((folder / NAME).read_bytes())
        version, tables = int(content["version"]), dict(content["tables"])
    except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
        raise NoBackupError(f"{folder} is not a backup: it has no readable {NAME}.") from None
    if version > _VERSION:
        raise UsageError(f"The backup in {folder} was made by a newer Clearday. Upgrade first.")
    if version < 3 and "sha256" not in content:
        return Manifest(_from_version_1(tables) if version == 1 else tables)
    if content.pop("sha256", None) != _digest(content):
        raise DamagedBackupError(f"{folder / NAME} is not as it was written.")
    return Manifest(tables, content["history"], content["definitions"])


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, default=as_json).encode()).hexdigest()


def _from_version_1(tables: dict[str, Rows]) -> dict[str, Rows]:
    """There, a copy that was still unread when its original was withdrawn took its place.

    A replay at that moment keeps it there, as in the migration of such a warehouse.
    """
    files, actions = tables["files"], list(tables["actions"])
    by_id = {file["file_id"]: file for file in files}
    withdrawals = defaultdict(list)
    for action in actions:
        if action["action"] == "withdraw":
            withdrawals[by_id[action["file_id"]]["content_sha256"]].append(action)
    next_id = max((action["action_id"] for action in actions), default=0) + 1
    for file in files:
        if file["content_sha256"] and not (file["duplicate_of"] or file["is_withdrawn"]):
            came = datetime.fromisoformat(file["received_at"])
            for withdrawal in withdrawals[file["content_sha256"]]:
                is_later = datetime.fromisoformat(withdrawal["acted_at"]) >= came
                if is_later and withdrawal["file_id"] < file["file_id"]:
                    own = {"action_id": next_id, "file_id": file["file_id"], "action": "replay"}
                    said = {"reason": "Loaded in place of a withdrawn file", "acted_by": "clearday"}
                    actions.append(withdrawal | own | said)
                    next_id += 1
    receipts = [file | {"last_received_at": file["received_at"]} for file in files]
    return {"receipts": receipts, "actions": actions, "feeds": tables["feeds"]}
