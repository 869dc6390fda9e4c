"""Which marts a build has changed, so that only their assets are updated.

A table says so itself. A view is read before and after: whole, unless its `meta` names the tables
that it `mirrors` and, as `watched`, the rows that can change without them. One that `unites` a
part also mirrors what each service's model of it does. One that is `remembered` is read only
after, and compared with what the last build saw.
"""

from collections.abc import Collection, Mapping
from string import Template
from typing import Any

import psycopg

from clearday.core.resources import is_mart
from clearday.warehouse import state
from clearday.warehouse.database import Connection, scalar
from clearday.warehouse.dbt.project import is_view, relation_of

_DIGEST = "select (count(*), sum(hashtextextended(shown::text, 0)))::text from {} as shown where {}"


class MartChanges:
    """Make it before the build's transaction, and ask it inside."""

    def __init__(
        self,
        connection: Connection,
        models: Mapping[str, Any],
        file_ids: Collection[int],
        *,
        are_settings_new: bool,
    ) -> None:
        self._connection = connection
        self._facts = {
            "changed_files": f"'{{{','.join(map(str, file_ids))}}}'::integer[]",
            "are_settings_new": are_settings_new,
        }
        self._has_new_files = bool(file_ids)
        self._metas = {name: model.config.meta for name, model in models.items()}
        self._marts = set(filter(is_mart, models))
        self._views = {name: model for name, model in models.items() if is_view(model)}
        self._before = {name: self._old_digest(view) for name, view in self._views.items()}

    def since(self, changed_models: set[str]) -> set[str]:
        changed = set(changed_models)
        for name, view in self._views.items():
            digest = None if name in changed else self._digest(view)
            if digest != self._before[name]:
                changed.add(name)
            if view.config.meta.get("remembered"):
                state.put(self._connection, f"digest of {name}", str(digest or ""))
        return (changed & self._marts) | self.mirroring(changed)

    def mirroring(self, changed: set[str]) -> set[str]:
        """The marts that mirror one of these models or logs."""
        return {name for name in self._marts if self._mirrors(name, changed)}

    def _mirrors(self, name: str, changed: set[str]) -> bool:
        meta = self._metas[name]
        suffix = f"__{meta.get('unites')}"
        parts = [part for model, part in self._metas.items() if model.endswith(suffix)]
        # A part that does not say may have changed with any file.
        return any(
            changed.intersection(part["mirrors"]) if "mirrors" in part else self._has_new_files
            for part in parts
        ) or bool(changed.intersection(meta.get("mirrors", ())))

    def _old_digest(self, view: Any) -> object:
        # None is remembered after a build that replaced the view, which it does only at its end.
        if view.config.meta.get("remembered") and (
            kept := state.get(self._connection, f"digest of {view.name}")
        ):
            return kept
        try:
            return self._digest(view)
        except (psycopg.ProgrammingError, psycopg.DataError):  # it is new, or an older release's
            return "unknown"

    def _digest(self, view: Any) -> object:
        meta = view.config.meta
        if watched := meta.get("watched", None if "mirrors" in meta else "true"):
            condition = Template(watched).substitute(self._facts)
            return scalar(self._connection, _DIGEST.format(relation_of(view), condition))
        return None
