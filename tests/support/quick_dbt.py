"""The tests read one dbt project some hundreds of times, so it is parsed and compiled once."""

import re

import pytest

from clearday.core.resources import DBT_PROJECT
from clearday.warehouse import dbt


@pytest.fixture(scope="session", autouse=True)
def _compile_each_template_once():
    from dbt_common.behavior_flags import BehaviorFlagRendered
    from dbt_common.clients.jinja import MacroFuzzEnvironment
    from dbt_common.tests import enable_test_caching

    compile_anew, compiled = MacroFuzzEnvironment.compile, {}

    def compile_once(environment, source):
        key = type(environment), source
        if key not in compiled:
            compiled[key] = compile_anew(environment, source)
        return compiled[key]

    enable_test_caching()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(MacroFuzzEnvironment, "compile", compile_once)
        # It reads the source of the whole call stack, for a label that only a log line has.
        patch.setattr(BehaviorFlagRendered, "_default_source", staticmethod(lambda: "dbt"))
        yield


@pytest.fixture(scope="session", autouse=True)
def parse_for_real():
    """Gives the function that it replaces. A changed project, or a command, is always parsed anew.

    What dbt has parsed differs between the tests' warehouses only in the name of the database.
    """
    invoke, first = dbt._invoke, {}

    def parse_once(warehouse, arguments, *rest):
        from dbt.contracts.graph.manifest import Manifest
        from dbt.parser.manifest import extended_mashumaro_encoder, extended_mashumuro_decoder

        name = warehouse.parameters["dbname"]
        is_usual = dbt.DBT_PROJECT == DBT_PROJECT and re.fullmatch(r"[a-z]{4}_\d{5}", name)
        if arguments[0] != "parse" or not is_usual:
            return invoke(warehouse, arguments, *rest)
        if not first:
            parsed = invoke(warehouse, arguments, *rest)
            first.update(name=name, packed=parsed.to_msgpack(extended_mashumaro_encoder))
        # The names are of one length, so the packed strings keep theirs.
        packed = first["packed"].replace(first["name"].encode(), name.encode())
        manifest = Manifest.from_msgpack(packed, decoder=extended_mashumuro_decoder)
        manifest.build_flat_graph()
        manifest.build_parent_and_child_maps()
        return manifest

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dbt, "_invoke", parse_once)
        yield lambda warehouse: invoke(warehouse, ["parse"], None, {})
