"""The desk on a real warehouse, with a header in place of Airflow's login."""

import html
import re

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from clearday.core.people import Person, Role
from clearday.desk.app import create_app


class StandInHost:
    def __init__(self, warehouse):
        self._warehouse = warehouse

    async def person(self, request):
        name = request.headers.get("x-person")
        return name and Person(name, Role[name.upper()])

    def login_address(self, wanted):
        return f"/login?next={wanted}"

    def warehouse(self):
        return self._warehouse

    def users(self):
        return None

    def pgp_keys(self, connection_id):
        return None

    def run_soon(self, by):
        pass


class Browser(TestClient):
    def token(self):
        """From a page, where a viewer has none."""
        return re.search(r'name="token" value="([^"]+)"', self.get("sending").text)[1]

    def submit(self, path, files=None, **fields):
        return self.post(path, data={"token": self.token()} | fields, files=files)

    def adjust(self, path, **fields):
        """Sees the record before and after, and confirms."""
        page = self.submit(f"{path}/preview", text="It is wrong", **fields).raise_for_status().text
        hidden = re.findall(r'<input type="hidden" name="([^"]+)" value="([^"]*)"', page)
        return self.post(path, data={name: html.unescape(value) for name, value in hidden})


@pytest.fixture
def desk_of():
    def mount(warehouse):
        server = FastAPI()
        server.mount("/desk", create_app(StandInHost(warehouse)))
        return lambda role, **options: Browser(
            server, "http://desk/desk/", headers={"x-person": role}, **options
        )

    return mount


@pytest.fixture
def desk(desk_of, own_demo):
    """Gives a browser for a role."""
    return desk_of(own_demo)
