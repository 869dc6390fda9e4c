"""The morning's figures, read from each place that shows them into one shape."""

import json
import re
from collections import Counter
from decimal import Decimal
from typing import NamedTuple


class Shown(NamedTuple):
    amount: Decimal | None
    standing: str
    unconfirmed_to_pay: Decimal
    unconfirmed_to_receive: Decimal
    reason_count: int


_PAYMENTS = """rows => rows.map(row => [
    row.parentNode.dataset.day,
    ...[...row.cells].map(cell => cell.innerText.trim()),
    row.nextElementSibling?.matches(".reasons")
        ? [...row.nextElementSibling.querySelectorAll(".reason")].filter(
            reason => !reason.closest("details")
        ).length + Number(row.nextElementSibling.innerText.match(/(\\d+) more reason/)?.[1] ?? 0)
        : 0,
])"""


def from_status(text):
    day = json.loads(text, parse_float=Decimal)["day"]
    return {
        "items": day["actions"]["count"],
        "at stake": Decimal(day["actions"]["amount_at_stake"]),
        "not known": day["actions"]["unknown_count"],
        "payments": {
            (one["source"], one["participant_id"], one["settlement_date"]): Shown(
                one["amount"] and Decimal(one["amount"]),
                one["standing"],
                Decimal(one["unconfirmed_to_pay"]),
                Decimal(one["unconfirmed_to_receive"]),
                one["reason_count"],
            )
            for one in day["payments"]
        },
        "feeds": {
            one["feed"]: (
                one["status_in_words"],
                one["records_read"] or 0,
                (one["records_rejected"] or 0) + (one["records_dropped"] or 0),
            )
            for one in day["feeds"]
        },
        "refused": {one["file_name"] for one in day["refused_files"]},
        "most urgent": [
            f"{one['service']} {one['title']}" for one in day["actions"]["most_urgent"]
        ][:5],
    }


def from_report(page):
    count, amount = re.search(r"(\S+) items\s+(\S+) at stake", page.inner_text(".tiles")).groups()
    return {
        "items": _number(count),
        "at stake": _number(amount),
        "not known": _unknown_count(page),
        "payments": _payments(page),
        **_files_and_lines(page),
        "most urgent": [
            name.replace(":", "") for name in page.locator("#actions .name > b").all_inner_texts()
        ][:5],
    }


def from_desk(page):
    count, amount = re.search(r"(\S+)\s+(\S+) at stake", page.inner_text(".tiles")).groups()
    return {
        "items": _number(count),
        "at stake": _number(amount),
        "not known": _unknown_count(page),
        "payments": _payments(page),
        **_files_and_lines(page),
        "most urgent": page.locator("table.items td.kind").all_text_contents()[:5],
    }


def from_morning_dashboard(dashboards):
    signs = {"Pay": -1, "Receive": 1, "": 0}
    reasons = Counter(map(_payment_of, dashboards.rows("Why a payment")))
    return {
        "items": _number(dashboards.figure("Open action items")),
        "at stake": _number(dashboards.figure("At stake in open items")),
        "not known": _number(dashboards.figure("Amounts not known")),
        "payments": {
            _payment_of(row): Shown(
                None if row["We"] == "Not known" else signs[row["We"]] * _number(row["Amount"]),
                row["Standing"].lower(),
                _number(row["Unconfirmed to pay"]),
                _number(row["Unconfirmed to receive"]),
                reasons[_payment_of(row)],
            )
            for row in dashboards.rows("What we pay")
            if row["We"] != "Not reported"
        },
        "feeds": {
            row["Feed"]: (
                row["Arrival"].lower(),
                _number(row["Records"]),
                _number(row["Rejected"]) + _number(row["Dropped"]),
            )
            for row in dashboards.rows("Feeds")
        },
        "refused": {row["Refused file"] for row in dashboards.rows("Refused and")},
        "most urgent": [
            f"{row['Service']} {row['Item']}" for row in dashboards.rows("Open action items,")
        ][:5],
    }


def _files_and_lines(page):
    return {
        "feeds": {
            feed: (status, _number(read), _number(rejected) + _number(dropped))
            for feed, status, _, _, read, rejected, dropped, *_ in _table(page, "#feeds")[1:]
        },
        "refused": set(page.locator("#refused b").all_text_contents()),
    }


def _table(page, selector):
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.locator(f"{selector} tr").evaluate_all(cells)


def _payment_of(row):
    return row["Money"], row["Participant"], row["Settles"]


def _payments(page):
    rows = page.locator("#payments .payment").evaluate_all(_PAYMENTS)
    return {
        (*name.rsplit(" ", 1), day): Shown(
            _signed(amount),
            standing,
            _after("pay", unconfirmed),
            _after("receive", unconfirmed),
            reason_count,
        )
        for day, name, amount, standing, unconfirmed, reason_count in rows
    }


def _signed(said):
    return None if said == "not known" else _number(said.split()[-1]) * (-1 if "pay" in said else 1)


def _after(verb, said):
    return sum(map(_number, re.findall(rf"{verb} (\S+)", said)))


def _unknown_count(page):
    return sum(map(_number, re.findall(r"(\S+) amounts? not known", page.inner_text(".tiles"))))


def _number(text):
    return Decimal(re.sub("[$,]", "", text) or 0)
