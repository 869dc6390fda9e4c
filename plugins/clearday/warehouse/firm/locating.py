"""Turns what dbt and PostgreSQL say of a mistake into its file, line and cause."""

import re
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

import psycopg

from clearday.core.extension_files import line_at
from clearday.core.problems import Problem
from clearday.warehouse.firm.files import FirmFiles

_TOKEN = re.compile(r"\w+|\S")
_LONGEST_CAUSE = 500
# dbt's headings, its trail of macros, and its excerpt of the file.
_NOISE = re.compile(
    r"(Compilation|Runtime|Parsing|Database) Error\b.*|> .*|-{3,}.*|\d+\s*\|.*|line \d+"
    r"|compiled code at .*|Raw Error:|Syntax error near line \d+|Error reading .*"
)


def database_cause(error: psycopg.Error) -> str:
    """Without the details that quote a row."""
    message = (error.diag.message_primary or str(error)).partition("\n")[0]
    if not error.diag.statement_position and str(error.sqlstate).startswith("22"):
        message = without_values(message)
    is_about_names = isinstance(
        error, psycopg.errors.DependentObjectsStillExist | psycopg.NotSupportedError
    )
    more = error.diag.message_detail if is_about_names else error.diag.message_hint
    return " ".join([_sentence(message), *([_sentence(more)] if more else [])])


def without_values(message: str) -> str:
    """A value that does not fit its type is quoted, and may be an account."""
    return re.sub(r'".*"', '"..."', message)


def of_statement(path: Path, source: str, statement: str, error: psycopg.Error) -> Problem:
    position = error.diag.statement_position
    line = _line_in_source(source, statement, int(position) - 1) if position else None
    return Problem(path, line, database_cause(error))


def of_project(files: FirmFiles, message: str) -> Problem | None:
    """For what stops dbt before it runs anything. None if no file of the firm's is named."""
    mentions = {files.in_project(path): path for path in files.texts}
    by_id = {f"model.firm.{name}": path for name, path in files.models.items()}
    for spellings in (mentions, by_id):
        found = [
            (match.start(), path)
            for spelling, path in spellings.items()
            if (match := re.search(rf"(?<![\w/]){re.escape(spelling)}\b", message))
        ]
        if found := found or _by_name_alone(files, message):
            return of_message(min(found)[1], files, message)
    return None


def _by_name_alone(files: FirmFiles, message: str) -> list[tuple[int, Path]]:
    """dbt names a YAML file that it cannot read by its path within `models/`."""
    named = re.search(r"Error reading firm: (.+?) - ", message)
    paths = (files.find(f"{part}/{named[1]}") for part in ("models", "macros") if named)
    return [(0, path) for path in paths if path]


def of_message(path: Path, files: FirmFiles, message: str) -> Problem:
    lines = [line.strip() for line in message.splitlines()]
    stated = re.search(r"^\s*line (\d+)$\n?(.*)|near line (\d+)", message, re.MULTILINE)
    if stated and stated[1]:
        message = message.replace(stated[0], "")
        lines = [line.strip() for line in message.splitlines()]
    if "Raw Error:" in lines:  # the YAML parser's own words, between its excerpts
        lines = [x for x in lines[lines.index("Raw Error:") :] if not x.startswith(('in "', "^"))]
    cause = " ".join(line for line in lines if line and not _NOISE.fullmatch(line))
    cause = cause.partition(" Check for typos")[0]  # dbt goes on to advise `dbt deps`
    cause = re.sub(r"^Model '\S+' \(.*?\) depends", "It depends", cause)
    cause = _sentence(cause.removeprefix(f"{files.in_project(path)}: ")[:_LONGEST_CAUSE])
    line = int(stated[1] or stated[3]) if stated else _line_of_quoted(files.texts.get(path), cause)
    return Problem(path, line, cause)


def of_test(path: Path, source: str, test: Any, cause: str) -> Problem:
    """The line is found by what leads to a test in YAML: model, column, then its own name."""
    generic = getattr(test, "test_metadata", None)
    model = (getattr(test, "attached_node", None) or "").rpartition(".")[2]
    words = [model, test.column_name, generic.name] if generic else [test.name]
    offset = None
    for word in filter(None, words):
        if match := re.compile(rf"\b{re.escape(word)}\b").search(source, offset or 0):
            offset = match.start()
    return Problem(path, None if offset is None else line_at(source, offset), cause)


def _line_of_quoted(source: str | None, cause: str) -> int | None:
    """dbt gives no line for an unknown name, but quotes it."""
    for name in re.findall(r"'([^'\s]+)'", cause):
        word = re.escape(name)
        for pattern in (rf"[\"']{word}[\"']", rf"(?<![\w-]){word}(?![\w-])"):
            if source and (match := re.search(pattern, source)):
                return line_at(source, match.start())
    return None


def _line_in_source(source: str, statement: str, offset: int) -> int | None:
    """Jinja and dbt's wrapping move the lines, so the two texts are aligned word by word."""
    written, sent = list(_TOKEN.finditer(source)), list(_TOKEN.finditer(statement))
    faulty = sum(token.end() <= offset for token in sent)
    matcher = SequenceMatcher(None, [t[0] for t in written], [t[0] for t in sent], autojunk=False)
    for _, start, end, sent_start, sent_end in matcher.get_opcodes():
        if written and sent_start <= faulty < sent_end:
            place = min(start + faulty - sent_start, max(end - 1, start), len(written) - 1)
            return line_at(source, written[place].start())
    return line_at(source, written[-1].start()) if written else None


def _sentence(text: str) -> str:
    text = "; ".join(text.strip().splitlines())
    return text[:1].upper() + text[1:] + "." * (not text.endswith((".", "?")))
