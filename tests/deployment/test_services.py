import sys

import pytest

from clearday.core.home import Home
from clearday.core.ports import free_port
from clearday.core.services import PortTakenError, Service, Services


def test_another_homes_server_does_not_pass_for_ours(tmp_path):
    port = free_port()
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", str(port)]
    wanted = [Service("web", command, health_url=f"http://127.0.0.1:{port}/")]
    first, second = Services(Home(tmp_path / "first")), Services(Home(tmp_path / "second"))
    try:
        first.start(wanted)
        with pytest.raises(PortTakenError):
            second.start(wanted)
        assert (first.is_running(), second.is_running()) == (True, False)
        assert second.port("web", port) != port
    finally:
        first.stop()
        second.stop()
