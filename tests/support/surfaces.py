"""The morning's figures, read from each place that shows them into one shape."""

import json
import re
from datetime import datetime
from decimal import Decimal


def from_status(text):
    day = json.loads(text, parse_float=Decimal)["day"]
    return {
        "items": day["actions"]["count"],
        "at stake": Decimal(day["actions"]["amount_at_stake"]),
        "payments": {
            (one["source"], one["participant_id"], one["settlement_date"]): Decimal(one["amount"])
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
    (_, _, *days), *payments = _table(page, "#payments")
    return {
        "items": _number(count),
        "at stake": _number(amount),
        "payments": _payments([day[4:] for day in days], payments),
        "feeds": {
            feed: (status, _number(read), _number(rejected) + _number(dropped))
            for feed, status, _, _, _, read, rejected, dropped, _ in _table(page, "#feeds")[1:]
        },
        "refused": {name for name, *_ in _table(page, "#refused")[1:]},
        "most urgent": [
            name.replace(":", "") for name in page.locator("#actions .name > b").all_inner_texts()
        ][:5],
    }


def from_desk(page, year):
    count, amount = re.search(r"(\S+)\s+(\S+) at stake", page.inner_text(".tiles")).groups()
    (_, *days), *payments = _table(page, "#payments")
    days = [f"{datetime.strptime(f'{year} {day}', '%Y %a %b %d'):%F}" for day in days]
    return {
        "items": _number(count),
        "at stake": _number(amount),
        "payments": _payments(days, [[*name.rsplit(" ", 1), *rest] for name, *rest in payments]),
        "feeds": {
            feed: (status, _number(read), _number(left_out))
            for feed, status, _, _, read, left_out in _table(page, "#feeds")[1:]
        },
        "refused": set(page.locator("p.name:has(.refused) a").all_text_contents()),
        "most urgent": page.locator("table.items td.kind").all_text_contents()[:5],
    }


def from_morning_dashboard(dashboards):
    signs = {"Pay": -1, "Receive": 1, "": 0}
    return {
        "items": _number(dashboards.figure("Open action items")),
        "at stake": _number(dashboards.figure("At stake in open items")),
        "payments": {
            (row["Money"], row["Participant"], row["Settles"]): signs[row["We"]]
            * _number(row["Amount"])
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


def _table(page, selector):
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    return page.locator(f"{selector} tr").evaluate_all(cells)


def _payments(days, rows):
    return {
        (source, participant, day): _number(said.split()[-1]) * (-1 if "pay" in said else 1)
        for source, participant, *cells in rows
        for day, said in zip(days, cells, strict=True)
        if said != "-"
    }


def _number(text):
    return Decimal(re.sub("[$,]", "", text) or 0)
