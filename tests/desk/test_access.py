"""Who may do what, on every route there is."""

import re

import pytest

from clearday.core.people import Role
from clearday.desk import gate
from clearday.desk.app import ROUTERS
from tests.support.items import close, first, history
from tests.support.pipeline import rows

NEEDS = {
    "GET /": "viewer",
    "GET /items": "viewer",
    "GET /items.xlsx": "viewer",
    "GET /items/{item_id}": "viewer",
    "GET /search": "viewer",
    "GET /files": "viewer",
    "GET /files/{file_id}": "viewer",
    "GET /files/{file_id}/records/{number}": "viewer",
    "GET /alerts": "viewer",
    "GET /audit": "viewer",
    "GET /password": "viewer",
    "POST /password": "viewer",
    "GET /static/{name}": "viewer",
    "POST /alerts/{alert_id}/acknowledge": "analyst",
    "POST /items": "analyst",
    "POST /files": "analyst",
    "POST /files/{file_id}/records/{number}/preview": "analyst",
    "POST /files/{file_id}/records/{number}": "analyst",
    "POST /requests/{request_id}": "analyst",
    "GET /files/{file_id}/original": "analyst",
    "GET /files/{file_id}/rejects.xlsx": "analyst",
    "GET /sending": "analyst",
    "POST /sending": "analyst",
    "GET /sending/{key}": "analyst",
    "POST /files/{file_id}": "approver",
    "GET /people": "admin",
    "POST /people": "admin",
}
ROUTES = [
    (method, route.path)
    for router in ROUTERS
    for route in router.routes
    for method in route.methods
]


def address(path):
    return re.sub(r"{\w+}", "1", path.replace("{name}", "desk.css")).lstrip("/")


def test_no_route_answers_without_a_login(desk_of):
    nobody = desk_of(None)("", follow_redirects=False)
    for method, path in [*ROUTES, ("GET", "/docs"), ("GET", "/openapi.json")]:
        answer = nobody.request(method, address(path))
        if method == "GET":
            assert answer.headers["location"] == f"/login?next=/desk/{address(path)}"
        else:
            assert answer.status_code == 401


@pytest.mark.parametrize("role", Role, ids=str)
def test_each_route_takes_its_role_and_no_less(desk, role):
    assert {f"{method} {path}" for method, path in ROUTES} == NEEDS.keys()
    browser = desk(str(role))
    token = browser.token() if role > Role.VIEWER else ""
    for method, path in ROUTES:
        answer = browser.request(method, address(path), data={"token": token})
        is_allowed = role >= Role[NEEDS[f"{method} {path}"].upper()]
        assert ("This takes the role" in answer.text) != is_allowed, path
        assert (answer.status_code == 403) != is_allowed or not token, path


def test_the_page_of_a_fault_has_the_safe_headers_too(desk_of):
    no_warehouse = desk_of(None)("viewer", raise_server_exceptions=False)
    answer = no_warehouse.get("audit")
    assert (answer.status_code, "a fault of Clearday" in answer.text) == (500, True)
    assert "default-src 'none'" in answer.headers["content-security-policy"]


def test_only_an_approver_approves(desk, own_demo):
    item = first(own_demo, "amount_at_stake > 1e7")
    close(own_demo, item, by="admin")

    statuses = [
        desk(role).submit("items", act="approve", id=item).status_code
        for role in ("analyst", "admin", "approver")
    ]

    assert statuses == [403, 409, 200]


def test_a_form_from_elsewhere_does_nothing(desk, own_demo):
    analyst, item = desk("analyst"), first(own_demo, "true")
    form = {"act": "note", "text": "Forged", "id": item}
    for token, headers in [
        ("", {}),
        ("é.é", {}),
        (desk("admin").token(), {}),
        (analyst.token(), {"sec-fetch-site": "cross-site"}),
        (analyst.token(), {"sec-fetch-site": "same-site"}),
    ]:
        assert (
            analyst.post("items", data=form | {"token": token}, headers=headers).status_code == 403
        )
    assert history(own_demo, item) == ["opened"]

    assert analyst.submit("items", **form, back="//example.com/desk/").url.host == "desk"


def test_an_upload_past_the_limit_is_refused_whatever_length_it_states(desk, own_demo, monkeypatch):
    monkeypatch.setattr(gate, "UPLOAD_MEGABYTES", 1)
    analyst, before = desk("analyst"), rows(own_demo, "select from ledger.receipts")
    upload = {"file": ("large.dat", b"x" * 1_000_001)}
    request = analyst.build_request("POST", "files", data={"token": analyst.token()}, files=upload)
    request.read()

    assert analyst.submit("files", upload).status_code == 413
    del request.headers["content-length"]
    assert (
        analyst.request(
            "POST", "files", content=iter([request.content]), headers=request.headers
        ).status_code
        == 413
    )
    assert rows(own_demo, "select from ledger.receipts") == before
