import socket

import pytest

from clearday.core.errors import CleardayError
from clearday.dashboards import installation


@pytest.fixture
def offline_cache(tmp_path, monkeypatch):
    """An empty cache folder, on a machine that reaches no package index."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a cache"))
    monkeypatch.setenv("UV_CACHE_DIR", str(tmp_path / "uv"))
    monkeypatch.setenv("UV_OFFLINE", "1")
    return tmp_path / "a cache" / "clearday"


def test_an_unfinished_installation_is_begun_again(offline_cache):
    with pytest.raises(CleardayError, match="Cannot install Superset"):
        installation.install()
    [folder] = offline_cache.glob("superset-*")
    (folder / "half a package").touch()

    with pytest.raises(CleardayError, match="Cannot install Superset"):
        installation.install()
    assert not (folder / "half a package").exists()


def test_a_machine_without_a_python_for_superset_is_told_what_to_do(offline_cache, monkeypatch):
    monkeypatch.setattr(installation, "_PYTHONS", ("3.98", "3.99"))
    with pytest.raises(CleardayError, match=r"needs Python 3\.98 or 3\.99.*uv python install"):
        installation.install()


def test_a_cache_that_cannot_be_written_is_named(offline_cache):
    offline_cache.parent.touch()
    with pytest.raises(CleardayError, match=r"a cache.*XDG_CACHE_HOME"):
        installation.install()


def test_superset_inherits_no_password_and_no_other_supersets_settings(monkeypatch, tmp_path):
    for name in ("CLEARDAY_DATABASE_URL", "PGPASSWORD", "SUPERSET_HOME", "PYTHONPATH"):
        monkeypatch.setenv(name, "inherited")
    assert "inherited" not in installation.superset_environment(tmp_path, "key").values()


def test_a_port_in_use_is_refused_before_any_slow_work(clearday):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = clearday("dashboards", "--serve", "--port", taken.getsockname()[1], exit_code=2)
    assert "already in use" in done.stderr
