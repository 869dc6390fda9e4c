"""The desk under `clearday up`, with Airflow's own sign-in and a real browser."""

import json
import os
import re
import subprocess
import sys
from contextlib import contextmanager

import httpx
import psutil
import pytest
from playwright.sync_api import expect

from clearday.core.people import Role
from clearday.core.ports import free_port
from clearday.core.services import Services, _answers
from tests.desk.test_access import NEEDS, ROUTES, address
from tests.support.browser import chromium, signed_in
from tests.support.files import make_file
from tests.support.items import first, history, listed
from tests.support.pipeline import rows
from tests.support.processes import WITHOUT_SCHEDULES, eventually, kill_tree
from tests.support.systemd import Unit

pytestmark = pytest.mark.services

SETTING = "AIRFLOW__|CLEARDAY_(?!HOME)"
PHONE = {"width": 390, "height": 800}
expect.set_options(timeout=60_000)


@pytest.fixture
def up(own_demo, clearday, monkeypatch):
    """Starts the services, and gives the desk's address and the first password."""
    for name, value in WITHOUT_SCHEDULES.items():
        monkeypatch.setenv(name, value)
    own_demo.home.settings_file.write_text("desk.approval_amount = 10_000_000")
    yield lambda: re.match(
        r"Desk +(\S+)\n.*password (\w+)", clearday("up", "--no-dashboards").stdout
    ).groups()
    clearday("down")


def assert_each_route_takes_its_role(desk, name, password, role):
    login = {"username": name, "password": password} if role else None
    with httpx.Client(base_url=desk, trust_env=False, timeout=120) as client:
        if login:
            token = client.post(desk.replace("desk/", "auth/token"), json=login).json()
            client.headers["authorization"] = f"Bearer {token['access_token']}"
        for method, path in ROUTES:
            answer = client.request(method, address(path))
            if role:
                is_allowed = role >= Role[NEEDS[f"{method} {path}"].upper()]
                assert answer.status_code not in (303, 401, 500), (name, path)
                assert ("This takes the role" in answer.text) != is_allowed, (name, path)
            else:
                assert answer.status_code == 401 or "/auth/login" in answer.headers["location"]


def test_people_work_an_item_to_its_close_and_the_work_survives_a_reboot(
    up, own_demo, clearday, tmp_path
):
    item = first(own_demo, "kind = 'trade_uncompared' and amount_at_stake > 1e7")
    reference = listed(own_demo)[item]["reference"]
    for role in ("viewer", "analyst"):
        clearday("user", "add", role, "--role", role, "--password-stdin", input=f"{role} secret\n")
    desk, first_password = up()

    with chromium() as browser:
        admin = signed_in(browser, f"{desk}people", "admin", first_password)
        admin.goto(desk.removesuffix("/"))  # as people type it
        assert admin.url == desk
        admin.goto(f"{desk}people")
        admin.fill("#add [name=name]", "approver")
        admin.select_option("#add [name=role]", "approver")
        admin.fill("#add [name=password]", "approver secret")
        admin.get_by_role("button", name="Add").dblclick()
        expect(admin.get_by_role("status")).to_have_text("Added approver.")
        assert_each_route_takes_its_role(desk, None, None, None)
        for role in Role:
            password = first_password if role == Role.ADMIN else f"{role} secret"
            assert_each_route_takes_its_role(desk, str(role), password, role)

        # By keyboard, from a shared address.
        shared = f"{desk}items?kind=trade_uncompared&q={reference}"
        analyst = signed_in(browser, shared, "analyst", "analyst secret")
        errors = []
        analyst.on("pageerror", errors.append)
        analyst.wait_for_load_state()
        analyst.keyboard.type("jxnCalled the contra")
        analyst.keyboard.press("Tab")
        analyst.keyboard.press("Enter")
        expect(analyst.get_by_role("status")).to_have_text("1 item noted.")
        analyst.get_by_role("link", name="Uncompared trade").click()
        analyst.get_by_role("button", name="Take").click()
        expect(analyst.get_by_role("status")).to_have_text("1 item assigned.")
        analyst.get_by_role("button", name="Ask to close").click()  # with no reason, which it needs
        analyst.get_by_label("Note or reason").fill("Booked twice")
        analyst.get_by_role("button", name="Ask to close").dblclick()
        expect(analyst.locator("h1")).to_contain_text("awaiting approval")
        expect(analyst.get_by_role("button", name="Approve")).to_have_count(0)

        viewer = signed_in(browser, analyst.url, "viewer", "viewer secret", viewport=PHONE)
        expect(viewer.get_by_text("Called the contra")).to_be_visible()
        expect(viewer.locator("form[method=post]")).to_have_count(0)
        form = {"act": "approve", "id": item, "token": analyst.input_value("[name=token]")}
        assert viewer.request.post(f"{desk}items", form=form).status == 403
        for path in ("", "items", f"items/{item}", "files", "files/1", f"search?q={reference}"):
            viewer.goto(desk + path)
            assert viewer.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path

        approver = signed_in(browser, desk, "approver", "approver secret")
        approver.get_by_role("link", name="To approve").click()
        approver.get_by_role("link", name="Uncompared trade").click()
        approver.get_by_role("button", name="Approve").click()
        expect(approver.locator("h1")).to_contain_text("closed")

        analyst.goto(f"{desk}files")
        analyst.get_by_text("Upload files to load").click()
        analyst.set_input_files(
            "[type=file]", make_file(tmp_path / "up_20261218", "nscc-03701", {})
        )
        analyst.get_by_role("button", name="Load").click()
        loaded = "select from marts.fct_files where file_name = 'up_20261218' and status = 'loaded'"
        eventually(lambda: rows(own_demo, loaded))  # with no poll
        assert errors == []

        elsewhere = signed_in(browser, f"{desk}password", "analyst", "analyst secret")
        for name, typed in {
            "old": "analyst secret",
            "password": "new one!",
            "again": "new one!",
        }.items():
            elsewhere.fill(f"[name={name}]", typed)
        elsewhere.keyboard.press("Enter")
        elsewhere.wait_for_url("**/auth/login/**")
        clearday("user", "remove", "viewer")
        for page in (analyst, viewer):
            page.goto(f"{desk}items")
            expect(page.locator("#password")).to_be_visible()

        # The power fails. systemd starts it again, where Superset cannot be installed.
        unit, services = Unit(own_demo.home), Services(own_demo.home)
        kill_tree(unit.main_pid)
        eventually(lambda: not services._processes())
        settings = {name: os.environ[name] for name in os.environ if re.match(SETTING, name)}
        offline = {"UV_OFFLINE": "1", "UV_NO_CACHE": "1", "XDG_CACHE_HOME": str(tmp_path)}
        journal = unit.run("ExecStart", **settings, **offline)
        assert "Cannot install Superset" in journal
        assert first_password not in journal
        assert "supervisor.supervisord" in psutil.Process(unit.main_pid).cmdline()
        desk, _ = up()
        approver.goto(f"{desk}items/{item}")
        expect(approver.locator(".history li").nth(1)).to_contain_text(
            "approver approved its close"
        )

    assert history(own_demo, item) == [
        *("opened", "noted", "assigned", "close_requested", "approved", "closed")
    ]
    assert item not in listed(own_demo)
    changes = "select action, subject from marts.fct_audit_log where action ~ 'user|password'"
    assert [" ".join(row.values()) for row in rows(own_demo, f"{changes} order by entry_id")] == [
        *(f"add_user {name}" for name in ("viewer", "analyst", "approver")),
        "change_password analyst",
        "remove_user viewer",
    ]
    for path in (
        *own_demo.home.folder("logs").iterdir(),
        *own_demo.home.folder("superset").iterdir(),
    ):
        assert b"approver secret" not in path.read_bytes()

    roles = {"viewer": Role.VIEWER, "user": Role.ANALYST, "op": Role.APPROVER}
    unit.run("ExecStop", **settings)
    assert not services._processes()
    with airflow_with_other_users(tmp_path, roles) as desk:
        for name, role in roles.items():
            assert_each_route_takes_its_role(desk, name, name, role)


@contextmanager
def airflow_with_other_users(folder, names):
    """Another auth manager, whose users have Airflow's usual roles."""
    passwords, port = folder / "passwords.json", free_port()
    passwords.write_text(json.dumps({name: name for name in names}))
    manager = "airflow.api_fastapi.auth.managers.simple.simple_auth_manager.SimpleAuthManager"
    environment = os.environ | {
        "AIRFLOW__CORE__AUTH_MANAGER": manager,
        "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_USERS": ",".join(f"{name}:{name}" for name in names),
        "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE": str(passwords),
    }
    command = [sys.executable, "-m", "clearday", "airflow", "api-server", "--port", str(port)]
    with subprocess.Popen(command, env=environment) as server:
        try:
            eventually(lambda: _answers(f"http://127.0.0.1:{port}/api/v2/monitor/health"))
            yield f"http://127.0.0.1:{port}/desk/"
        finally:
            kill_tree(server.pid)
