"""Runs a firm's own Great Expectations suite on its mart. Only counts leave here, never values."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

import great_expectations as gx
from great_expectations.core import ExpectationValidationResult
from great_expectations.datasource.fluent.interfaces import TestConnectionError
from great_expectations.exceptions.exceptions import ExpectationNotFoundError
from great_expectations.expectations.expectation import Expectation
from great_expectations.expectations.expectation_configuration import ExpectationConfiguration
from great_expectations.expectations.registry import list_registered_expectation_implementations

from clearday.core.problems import Problem
from clearday.core.text import counted, did_you_mean
from clearday.quality.suites.edit_suites import borrowing_source, cause_of_error
from clearday.quality.suites.suite_files import FirmSuite
from clearday.warehouse import Warehouse
from clearday.warehouse.firm.locating import without_values

_COLUMN_KEYS = ("column", "column_A", "column_B", "column_list")
_KEPT = ("type", "kwargs", "meta", "notes", "description", "severity")


@dataclass
class Verdict:
    unmet: dict[str, str] = field(default_factory=dict)
    """What is wrong, by the expectation's name."""
    problems: list[Problem] = field(default_factory=list)


def load_expectations(suite: FirmSuite) -> tuple[dict[int, Expectation], list[Problem]]:
    """One by one, as the library drops from a suite what it cannot load, and passes the rest."""
    loaded, problems = {}, []
    for number, stated in enumerate(suite.stated["expectations"]):
        try:
            kept = {key: stated[key] for key in _KEPT if stated.get(key) is not None}
            own = {"meta": {"number": number}}
            loaded[number] = ExpectationConfiguration(**{"kwargs": {}} | kept | own).to_domain_obj()
        except Exception as error:
            problems.append(Problem(suite.path, suite.line_of(number), _why_not(stated, error)))
    return loaded, problems


def run_suite(warehouse: Warehouse, suite: FirmSuite) -> Verdict:
    expectations, problems = load_expectations(suite)
    verdict, names = Verdict(problems=problems), _names(suite)
    with warehouse.connect() as connection:
        connection.execute("set default_transaction_read_only = on; set search_path = marts")
        try:
            asset = borrowing_source(connection).add_table_asset("mart", suite.mart)
            batch = asset.add_batch_definition_whole_table("all").get_batch()
        except TestConnectionError:
            return Verdict(problems=[Problem(suite.path, None, f"{suite.mart} cannot be read.")])
        parameters = suite.stated.get("suite_parameters") or {}

        def validate(numbers: list[int]) -> dict[int, Any]:
            chosen = gx.ExpectationSuite(suite.name, [expectations[n].copy() for n in numbers])
            try:
                results = batch.validate(chosen, expectation_parameters=parameters).results
            except Exception as error:
                return dict.fromkeys(numbers, str(error))
            found = {
                r.expectation_config.meta["number"]: r for r in results if r.expectation_config
            }
            return {n: _checked(found.get(n)) for n in numbers}

        # They share scans, so one that cannot run may take others with it.
        for number, result in validate(list(expectations)).items():
            alone = validate([number])[number] if isinstance(result, str) else result
            if isinstance(alone, str):
                cause = f"{names[number]} cannot run: {_safe(alone)}"
                verdict.problems.append(Problem(suite.path, suite.line_of(number), cause))
            elif not alone.success:
                verdict.unmet[names[number]] = _counts(suite, number, alone)
    return verdict


def _checked(result: ExpectationValidationResult | None) -> ExpectationValidationResult | str:
    """The cause, if it did not run."""
    if result is None:
        return "The library gave no result."
    details = result.exception_info or {}
    return cause_of_error(result) if details and details.get("raised_exception", True) else result


def _safe(message: str) -> str:
    line = message.strip().partition("\n")[0]
    line = re.sub(r"^.*\(psycopg\.[\w.]+\) ", "", line).removeprefix("Error: ")
    is_about_a_name = re.search("does not exist|syntax error|BatchData", line)
    return line if is_about_a_name else re.sub("'.*'", "'...'", without_values(line))


def _names(suite: FirmSuite) -> list[str]:
    """They keep an alert apart from the others. Other arguments than columns may be accounts."""
    names, seen = [], Counter[str]()
    for stated in suite.stated["expectations"]:
        arguments = stated["kwargs"] if isinstance(stated.get("kwargs"), dict) else {}
        given = [arguments[key] for key in _COLUMN_KEYS if key in arguments]
        columns = [str(x) for one in given for x in (one if isinstance(one, list) else [one])]
        name = f"{stated.get('type')}({', '.join(columns)})"
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} #{seen[name]}")
    return names


def _counts(suite: FirmSuite, number: int, outcome: ExpectationValidationResult) -> str:
    type_, result = suite.stated["expectations"][number]["type"], outcome.result
    if "unexpected_count" in result:
        found = f"It fails for {counted(int(result['unexpected_count']), 'row')} of {suite.mart}."
    elif type_ == "unexpected_rows_expectation":
        found = f"Its query finds {counted(int(result['observed_value']), 'row')}."
    elif type_.startswith("expect_table_row_count") and isinstance(result["observed_value"], int):
        found = f"It counts {counted(result['observed_value'], 'row')} in {suite.mart}."
    else:
        found = f"It does not hold for {suite.mart}."
    line = suite.line_of(number)
    return f"{found} It is at line {line} of {suite.path.name}." if line else found


def _why_not(stated: dict[str, Any], error: Exception) -> str:
    type_ = stated.get("type")
    if not isinstance(type_, str):
        return 'An expectation needs a "type", as Great Expectations 1 writes it.'
    if isinstance(error, ExpectationNotFoundError):
        hint = did_you_mean(type_, list_registered_expectation_implementations())
        return f"There is no expectation {type_}.{hint}"
    return f"{type_}: {' '.join(str(error).split())}"
