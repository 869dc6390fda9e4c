"""A real Chromium, which can reach loopback alone."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",  # without one, Chromium emulates it, which costs more than plain drawing
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium():
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS) as browser,
    ):
        yield browser


def signed_in(browser, address, name, password, **options):
    """Goes to an address, and through the sign-in page of Airflow or Superset."""
    page = browser.new_page(base_url=address, **options)
    page.set_default_timeout(120_000)
    page.goto(address)
    for _ in range(2):  # on a busy machine, Superset has sent a quick sign-in back to its form
        page.wait_for_load_state("networkidle")
        page.fill("#username", name)
        page.fill("#password", password)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        if "/login/" not in page.url:
            break
    assert "/login/" not in page.url
    return page
