"""The tests read one dbt project some hundreds of times, so each template is compiled once."""

import pytest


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
