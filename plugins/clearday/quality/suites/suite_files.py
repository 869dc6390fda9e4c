"""The suites in a home's `extensions/`, as far as they can be read without Great Expectations."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from clearday.core.extension_files import line_at, read_texts
from clearday.core.home import Home
from clearday.core.problems import Problem


@dataclass(frozen=True)
class FirmSuite:
    path: Path
    name: str
    mart: str
    text: str

    @property
    def stated(self) -> dict[str, Any]:
        return dict(json.loads(self.text))

    def line_of(self, number: int) -> int | None:
        """Of an expectation's `type`, counting the expectations from 0."""
        types = [one.get("type") for one in self.stated["expectations"][: number + 1]]
        pattern = rf'"type"\s*:\s*{re.escape(json.dumps(types[-1]))}'
        places = list(re.finditer(pattern, self.text))[types.count(types[-1]) - 1 :]
        return line_at(self.text, places[0].start()) if places else None


def firm_suites(home: Home) -> tuple[list[FirmSuite], list[Problem]]:
    texts, problems = read_texts(home.extensions / "suites", (".json",))
    read = [_read(path, text) for path, text in texts.items()]
    problems += [one for one in read if isinstance(one, Problem)]
    return [one for one in read if isinstance(one, FirmSuite)], problems


def _read(path: Path, text: str) -> FirmSuite | Problem:
    try:
        stated = json.loads(text)
    except json.JSONDecodeError as error:
        return Problem(path, error.lineno, f"This is not JSON: {error.msg}.")
    except (ValueError, RecursionError):
        return Problem(path, None, "This JSON is nested too deeply, or has too long a number.")
    expectations = stated.get("expectations") if isinstance(stated, dict) else None
    if not (expectations and isinstance(expectations, list)):
        return Problem(path, None, 'A suite needs a list of "expectations", with at least one.')
    if not all(isinstance(one, dict) for one in expectations):
        return Problem(path, None, 'Each expectation is an object with "type" and "kwargs".')
    meta = stated.get("meta")
    mart = (meta.get("mart") if isinstance(meta, dict) else None) or path.name.partition(".")[0]
    name = stated.get("name") or path.stem
    return FirmSuite(path, str(name), str(mart).removeprefix("marts."), text)
