"""One trade's story, for the terminal."""

from collections.abc import Iterator, Sequence

from clearday.cli.terminal import console
from clearday.core.text import visible
from clearday.reports.actions import ActionItem
from clearday.reports.fetching import Row
from clearday.reports.story import Story
from clearday.reports.wording import delivery, money, number, term

_TRADES_SHOWN = 10
_LINES_SHOWN = 50
_TERMS = (
    *("xref", "secondary_xref", "contra_id", "contra_xref", "price_or_rate_text", "start_amount"),
    *("amount", "repo_interest", "trade_date", "start_date", "settlement_date"),
)
_LINKS = ("matched_transaction_id", "replaces_transaction_id", "replaced_by_transaction_id")
_LABELS = {
    "xref": "reference",
    "secondary_xref": "second reference",
    "contra_id": "contra",
    "contra_xref": "contra's reference",
    "price_or_rate_text": "price or rate",
    "matched_transaction_id": "matched by",
    "replaces_transaction_id": "replaces",
    "replaced_by_transaction_id": "replaced by",
    "previous_obligation_id": "continues",
    "paired_obligation_id": "paired with",
    "delivering_firm_id": "deliverer",
    "receiving_firm_id": "receiver",
    "buyer_id": "buyer",
    "seller_id": "seller",
}
_WIDTH = 100


def print_story(story: Story) -> None:
    sections = [_trade(trade) for trade in story.trades[-_TRADES_SHOWN:]]
    if len(story.trades) > _TRADES_SHOWN:
        sections.insert(0, [_left_out(len(story.trades) - _TRADES_SHOWN, "earlier trades")])
    if story.obligations:
        chain = _latest([_obligation(row) for row in story.obligations])
        sections.append(["GSD obligations", *chain])
    if story.correspondent_trades:
        records = _latest([_correspondent(row) for row in story.correspondent_trades])
        sections.append(["NSCC correspondent records", *records])
    if story.nscc_trades:
        records = _latest([_nscc_trade(row) for row in story.nscc_trades])
        sections.append(["NSCC's output", *records])
    if story.cost_basis_transfers:
        transfers = _latest([_transfer(row) for row in story.cost_basis_transfers])
        sections.append(["CBRS transfers", *transfers])
    if story.loan_contracts:
        sections.append(["Stock loan", *_latest([_loan(row) for row in story.loan_contracts])])
    if story.rejects:
        sections.append(["Rejected by FICC", *_latest([_reject(row) for row in story.rejects])])
    if story.book_breaks:
        breaks = _latest([_book_break(row) for row in story.book_breaks])
        sections.append(["Breaks with our book", *breaks])
    if story.action_items:
        items = _latest([_action(item) for item in story.action_items])
        sections.append(["Needs action", *items])
    for place, (heading, *lines) in enumerate(sections):
        console().print("\n" * bool(place) + visible(heading), style="bold", soft_wrap=True)
        for line in lines:
            print(f"  {visible(line)}".rstrip())


def _latest(entries: Sequence[list[str]]) -> Iterator[str]:
    if len(entries) > _LINES_SHOWN:
        yield _left_out(len(entries) - _LINES_SHOWN, "more")
    for entry in entries[-_LINES_SHOWN:]:
        yield from entry


def _left_out(count: int, what: str) -> str:
    return f"({count:,} {what} are shown only with --json)"


def _trade(trade: Row) -> list[str]:
    heading = f"{trade['service']} trade {trade['transaction_id']} of {trade['participant_id']}"
    status = _words(trade["status"]) + ", cancel requested" * trade["is_cancel_requested"]
    events = trade["events"]
    return [
        f"{heading}: {status}",
        *_wrapped([*_deal(trade, "transaction_type"), *_labelled(trade, [*_TERMS, *_LINKS])], ""),
        "",
        *_latest([_event(*pair) for pair in zip(events, [None, *events], strict=False)]),
    ]


def _event(event: Row, before: Row | None) -> list[str]:
    what = f"{_words(event['event'])} ({event['record_type']})"
    changes = []
    if before:
        changes = [
            f"{_label(name)} {_value(before, name) or '(none)'} -> {_value(event, name)}"
            for name in event["changed_fields"]
        ]
        if before["status_after"] != event["status_after"] != event["event"]:
            changes.insert(0, f"now {_words(event['status_after'])}")
    return _entry(f"{event['event_at']:%Y-%m-%d %H:%M}", what, event, changes)


def _obligation(row: Row) -> list[str]:
    what = f"{row['obligation_id']} {_words(row['status'])}"
    terms = ["amount", "settlement_date", "failing_since", "closed_on"]
    terms += ["remaining_quantity"] * (row["status"] == "partly_cleared")
    terms += ["previous_obligation_id", "paired_obligation_id"]
    details = [delivery(row["quantity"], row["cusip"]), *_labelled(row, terms)]
    return _entry(str(row["first_reported_on"]), what, row, details)


def _correspondent(row: Row) -> list[str]:
    has_status = row["status"] != "reversal" and row.get("house_status") != "rejected"
    what = _words(row["record_kind"]) + f", {row['status']}" * has_status
    terms = ["price", "settlement_amount", "settlement_date", "buyer_id", "seller_id"]
    details = [*_deal(row, "side"), *_labelled(row, terms)]
    if row.get("house_status"):
        reason = f": {row['house_reason']}" if row["house_reason"] else ""
        details.insert(0, f"{_words(row['house_status'])} by NSCC{reason}")
    return _entry(str(row["business_date"]), what, row, details)


def _nscc_trade(row: Row) -> list[str]:
    what = ", ".join(filter(None, [row["record_kind"], row["outcome"]]))
    if row["answers_file_id"]:
        details = [f"answers {row['answers_file_name']}, record {row['answers_record_number']}"]
    else:
        details = ["answers no record of ours"]
    terms = ["price", "settlement_amount", "settlement_date", "contra_id", "market"]
    details += [*_labelled(row, ["reason"]), *_deal(row, "side"), *_labelled(row, terms)]
    return _entry(str(row["business_date"]), what, row, details)


def _transfer(row: Row) -> list[str]:
    terms = ["delivering_firm_id", "receiving_firm_id", "reject_reason", "current_cost", "due_date"]
    asset = " ".join(filter(None, [number(row["quantity"]), row["cusip"] or row["security"]]))
    details = [asset, *_labelled(row, terms)]
    if row.get("house_status"):
        reason = f" ({row['house_reason']})" if row["house_reason"] else ""
        where = f"{row['house_file_name']}, record {row['house_record_number']}"
        details += [
            f"CBRS on our last valid record: {_words(row['house_status'])}{reason}",
            f"see {where}",
        ]
    last = {"file_name": row["status_file_name"], "record_number": row["status_record_number"]}
    what = ", ".join(filter(None, [row.get("direction"), _words(row["status"])]))
    return _entry(str(row["status_date"]), what, last, details)


def _loan(row: Row) -> list[str]:
    terms = ["amount", "rebate_rate", "contra_id", "delivery_date"]
    details = [*_deal(row, "direction"), *_labelled(row, terms)]
    return _entry(str(row["business_date"]), _words(row["compare_result"] or "sent"), row, details)


def _reject(row: Row) -> list[str]:
    details = _labelled(row, ["xref"])
    if row["error_fields"]:
        details.append(f"at fault: {_words(', '.join(row['error_fields']))}")
    if row["is_resubmitted"]:
        details.append(f"sent again as {row['resubmitted_transaction_id']}")
    what = f"{row['service']} {row['rejected_command']} ({row['record_type']})"
    return _entry(f"{row['rejected_at']:%Y-%m-%d %H:%M}", what, row, details)


def _book_break(row: Row) -> list[str]:
    what = f"{row['service']} {_words(row['break_type'])}, day {row['age_days']}"
    terms = ["amount", "contra_id", "trade_date", "settlement_date", "start_date", "start_amount"]
    is_ours = row["record_number"] is not None
    where = row if is_ours else _one_side(row, "their_")
    lines = _entry(str(row["business_date"]), what, where, [])
    for label, side in ("book:  ", _one_side(row, "our_")), ("house: ", _one_side(row, "their_")):
        if deal := _deal(side, "side"):
            lines += _wrapped([label + deal[0], *_labelled(side, terms)], " " * 12)
    return lines


def _one_side(row: Row, prefix: str) -> Row:
    return {name.removeprefix(prefix): row[name] for name in row if name.startswith(prefix)}


def _action(item: ActionItem) -> list[str]:
    facts = [item.name, f"open since {item.opened_on}"]
    if item.amount_at_stake is not None:
        facts.append(f"{money(item.amount_at_stake)} at stake")
    if item.deadline:
        facts.append(f"{'was ' * item.is_overdue}due {item.deadline}")
    facts.append(f"item {item.action_item_id}")
    where = [f"See {item.file_name}, record {item.record_number}."] if item.record_number else []
    return [", ".join(facts), *_wrapped([*item.what_to_do.split(), *where], "  ", " ")]


def _entry(when: str, what: str, row: Row, details: list[str]) -> list[str]:
    first = f"{when}  {what:27}  {row['file_name']}, record {row['record_number']}"
    return [first, *_wrapped(details, " " * (len(when) + 2))]


def _deal(row: Row, side: str) -> list[str]:
    parts = row[side], number(row["quantity"]), row["cusip"]
    return [" ".join(filter(None, parts))] if any(parts) else []


def _labelled(row: Row, names: list[str]) -> list[str]:
    return [f"{_label(name)} {_value(row, name)}" for name in names if row[name] is not None]


def _label(name: str) -> str:
    return _LABELS.get(name) or _words(name)


def _value(row: Row, name: str) -> str:
    return term(name, row[name])


def _words(name: str) -> str:
    return name.replace("_", " ")


def _wrapped(parts: list[str], indent: str, separator: str = "; ") -> list[str]:
    """Breaks lines only between parts, so that a label stays with its value."""
    lines: list[str] = []
    for part in parts:
        if lines and len(lines[-1] + separator + part) <= _WIDTH - 2:
            lines[-1] += separator + part
        else:
            lines.append(indent + part)
    return lines
