"""The list of items, one item, and the acts on them."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import BinaryIO

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import RedirectResponse

from clearday.core.errors import UsageError
from clearday.core.people import Role
from clearday.core.text import counted, visible
from clearday.desk.pages.requests import admit_approver
from clearday.desk.paging import Paging
from clearday.desk.transfers import download_made
from clearday.desk.visit import Analyst, Viewer, Visit
from clearday.items import acts
from clearday.ledger import chains
from clearday.ledger.approvals import ForbiddenError, is_needed
from clearday.pipeline import working
from clearday.reports import item_list
from clearday.reports.actions import kind_titles
from clearday.reports.item_list import STATES, Selection
from clearday.reports.item_story import read_item
from clearday.reports.wording import DONE
from clearday.reports.workbook import write_workbook
from clearday.settings import load_settings
from clearday.settings.business_days import today_in_new_york
from clearday.settings.model import Desk
from clearday.warehouse import Connection

router = APIRouter()

FILTERS = ("q", "whose", "owner", "kind", "service", "contra", "state", "overdue", "age", "file")


@router.get("/items")
def items(visit: Viewer) -> Response:
    selection, paging = _selection(visit), Paging.of(visit)
    with visit.look() as connection:
        tally = item_list.tally(connection, selection)
        snoozed = None if visit.text("state") else item_list.snoozed_beside(connection, selection)
        paging = Paging(min(paging.number, paging.last(tally.total)))
        found = item_list.items_in(connection, selection, paging.size, paging.offset)
        acting = _for_acting(visit, connection, tally.owners)
        kinds = kind_titles(connection, filter(None, [*tally.kinds, visit.text("kind")]))
    filters = {name: visit.text(name) for name in FILTERS if visit.text(name)}
    return visit.page(
        "items.html",
        items=found,
        tally=tally,
        snoozed=snoozed,
        paging=paging,
        filters=filters,
        kinds=kinds,
        **acting,
    )


@router.get("/items.xlsx")
def workbook(visit: Viewer) -> Response:
    def write(out: BinaryIO) -> None:
        with (
            visit.warehouse.one_look() as look,
            item_list.sheet_of(look, _selection(visit)) as sheet,
        ):
            write_workbook([("Action items", sheet)], out)

    return download_made(visit, f"items_{today_in_new_york()}.xlsx", write)


@router.get("/items/{item_id}")
def item(visit: Viewer, item_id: str) -> Response:
    with visit.look() as connection:
        found = read_item(connection, visit.warehouse.catalogue, visible(item_id).lower())
        acting = _for_acting(visit, connection, [])
    if not found:
        raise HTTPException(404, "No item has this id.")
    return visit.page("item.html", found=found, item=found.item, **acting)


@router.post("/items")
def act_on_items(visit: Analyst) -> Response:
    if visit.text("act") == "download":
        kept = {name: visit.text(name) for name in (*FILTERS, "sort", "all")}
        return RedirectResponse(visit.address("/items.xlsx", id=_ticked(visit), **kept), 303)
    act, item_ids = _act(visit), _ticked(visit)
    if confirmed := visit.number("all"):
        with visit.look() as connection:
            item_ids = item_list.ids_in(connection, _selection(visit))
    elif not item_ids:
        raise UsageError("Tick the items first.")
    with visit.warehouse.connect() as connection:
        working.make_ready(connection, item_ids)

    def work(connection: Connection) -> str:
        if confirmed and len(item_ids) > confirmed:
            raise ForbiddenError(f"These are {len(item_ids):,} items by now. Look again.")
        by, text = visit.person.name, visit.typed("text")
        outcome = working.work(connection, item_ids, act, by, visit.number("seen"))
        if text.strip() and visit.text("act") in ("take", "assign", "unassign"):
            working.work(connection, outcome.events, acts.note(text), by)
        if outcome.refusals and not outcome.events:
            raise ForbiddenError(_told(outcome))
        return _told(outcome)

    return visit.done(visit.once(work), "/items")


def _act(visit: Visit) -> acts.Act:
    text = visit.typed("text")
    match visit.text("act"):
        case "take":
            return acts.assign(visit.person.name)
        case "assign":
            return acts.assign(visit.typed("to"))
        case "unassign":
            return acts.assign(None)
        case "note":
            return acts.note(text)
        case "snooze" if until := visit.day("until"):
            return acts.snooze(until, text, working.approval_amount(visit.warehouse))
        case "snooze":
            raise UsageError("Give the day on which it is to come back.")
        case "close":
            return acts.close(text, working.approval_amount(visit.warehouse))
        case "approve":
            admit_approver(visit)
            return acts.approve(text)
        case "reopen":
            return acts.reopen(text)
    raise UsageError("Choose what to do.")


def _told(outcome: acts.Outcome) -> str:
    if len(outcome.refusals) == 1 and not outcome.events:
        return next(iter(outcome.refusals.values()))
    done, refused = Counter(outcome.events.values()), Counter(outcome.refusals.values())
    said = [f"{counted(count, 'item')} {DONE[event]}." for event, count in done.items()]
    said += [f"{counted(count, 'item')} left alone: {why}" for why, count in refused.items()]
    said += sorted(set(outcome.marks.values()))
    return " ".join(said) or "No item is selected any more."


def _ticked(visit: Visit) -> list[str]:
    return [visible(str(one)) for one in visit.given.getlist("id")]


def _selection(visit: Visit) -> Selection:
    mine = _desk(visit).owners_for(visit.person.name)
    state, owner = visit.text("state"), visit.text("owner")
    states = {None: ["open", "awaiting_approval"], "any": list(STATES)}
    owners = {"mine": mine, "nobody": [""], None: [owner] if owner else None}
    selection = Selection(
        states=states.get(state) or [str(state)],
        owners=owners.get(visit.text("whose")),
        kind=visit.text("kind"),
        service=visit.text("service"),
        contra=visit.text("contra"),
        is_overdue=bool(visit.text("overdue")),
        age=visit.number("age"),
        file_id=visit.number("file"),
        words=visit.text("q"),
        sort=visit.text("sort"),
        first_owners=mine,
    )
    ticked = [] if visit.text("all") else _ticked(visit)
    return replace(selection, ids=ticked) if ticked else selection


def _desk(visit: Visit) -> Desk:
    with suppress(UsageError):  # a mistake in the settings has an alert, and the list still shows
        return load_settings(visit.warehouse.home).desk
    return Desk()


def _for_acting(visit: Visit, connection: Connection, owners: list[str]) -> dict[str, object]:
    desk, users = _desk(visit), visit.host.users()
    people = [one.name for one in users.people() if one.role > Role.VIEWER] if users else []
    names = {*owners, *desk.teams, *(rule.owner for rule in desk.owners), *people}
    return {
        "seen": chains.head(connection, "item_events").length,
        "names": sorted(names, key=str.casefold),
        "mine": [name.lower() for name in desk.owners_for(visit.person.name)],
        "approval_amount": desk.approval_amount,
        "needs_approval": is_needed,
        "tomorrow": today_in_new_york() + timedelta(days=1),
        "last_snooze_day": acts.last_snooze_day(),
    }
