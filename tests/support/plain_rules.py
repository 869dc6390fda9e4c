"""The ordering, linking, pairing and ageing rules in plain, slow Python, to check the marts by.

A record is a dict of its fields, with its `day`, `file`, `number` and whether it `is_rejected`.
"""

from collections import Counter, defaultdict
from functools import cmp_to_key

CBRS_KINDS = {"04": "request", "01": "original", "03": "reject", "02": "correction"}
COMES_BEFORE = {
    "nscc": {("original", "correction"), ("original", "reversal")},
    "cbrs": {
        *(("request", "original"), ("request", "reject"), ("request", "correction")),
        *(("original", "reject"), ("original", "correction"), ("reject", "correction")),
    },
}
LOAN_TERMS = (
    *("quantity", "amount", "rebate_rate", "collateral_type", "delivery_date", "term_date"),
    *("margin_percent", "rounding_direction", "rounding_factor", "dividend_rate"),
)


def kind(record):
    if "record_content" in record:
        return CBRS_KINDS[record["record_content"]]
    if record["reversal"] == "R":
        return "reversal"
    return "correction" if record["trade_type"] == "C" else "original"


def key(record):
    """What links a record to others. A blank control number links it to none."""
    if "record_content" in record:
        return record["control_number"]
    return (record["submitter_id"], record["xref"]) if record["xref"] else id(record)


def histories(service, records):
    """The records of each key, in order."""
    by_key = defaultdict(list)
    for record in records:
        by_key[key(record)].append(record)
    return [_in_order(service, history) for history in by_key.values()]


def _in_order(service, history):
    def opening(record):
        in_its_file = [other for other in history if other["file"] == record["file"]]
        return kind(min(in_its_file, key=lambda other: other["number"]))

    def comes_first(one, other):
        if one["file"] == other["file"]:
            return one["number"] < other["number"]
        if one["day"] != other["day"]:
            return one["day"] < other["day"]
        if (opening(one), opening(other)) in COMES_BEFORE[service]:
            return True
        if (opening(other), opening(one)) in COMES_BEFORE[service]:
            return False
        return one["file"].encode() < other["file"].encode()

    return sorted(history, key=cmp_to_key(lambda a, b: -1 if comes_first(a, b) else 1))


def accepted(records):
    return [record for record in records if not record["is_rejected"]]


def correspondent_trades(records, corrections):
    """Each accepted NSCC record, with its `status` and whether it `is_unmatched`."""
    for history in histories("nscc", accepted(records)):
        trades = []
        for record in history:
            live = [trade for trade in trades if trade["status"] == "live"]
            if live and kind(record) == "reversal":
                live[-1]["status"] = "reversed"
            if live and kind(record) == "correction" and corrections == "replace":
                live[-1]["status"] = "superseded"
            status = "reversal" if kind(record) == "reversal" else "live"
            is_unmatched = kind(record) != "original" and not live
            trades.append(record | {"status": status, "is_unmatched": is_unmatched})
        yield from trades


def open_rejects(service, records):
    """The rejected records that no accepted one follows; at NSCC, none of the same sort."""
    for history in histories(service, records):
        for index, record in enumerate(history):
            remedies = [
                later
                for later in accepted(history[index + 1 :])
                if service == "cbrs" or (kind(later) == "original") == (kind(record) == "original")
            ]
            is_open = record["is_rejected"] and not remedies
            if is_open and (service == "cbrs" or not _is_sent_again(record, records)):
                yield record


def _is_sent_again(reject, records):
    """Another file has an NSCC record again, in all but the quantity that spoilt it."""

    def is_like(other):
        terms = "submitter_id", "submitter_side", "cusip"
        return (
            all(other[term] == reject[term] for term in terms)
            and (kind(other) == "original") == (kind(reject) == "original")
            and reject["xref"] in (None, other["xref"])
        )

    if reject["xref"] and kind(reject) != "original":
        return False
    days = 0 if reject["xref"] else 10
    again = [
        other
        for other in filter(is_like, accepted(records))
        if other["file"] != reject["file"] and 0 <= (other["day"] - reject["day"]).days <= days
    ]
    so_far = [
        other
        for other in filter(is_like, records)
        if other["is_rejected"]
        and (other["file"], other["xref"]) == (reject["file"], reject["xref"])
        and other["number"] <= reject["number"]
    ]
    return len(so_far) <= len(again)


def differing_terms(ours, theirs):
    return sorted(term for term in LOAN_TERMS if ours.get(term) != theirs.get(term))


def greedy_pairs(ours, theirs):
    """{index of ours: index of theirs}, from one group's records in record order."""
    candidates = sorted(
        (len(differing_terms(our, their)), abs(our["quantity"] - their["quantity"]), w, t)
        for w, our in enumerate(ours)
        for t, their in enumerate(theirs)
    )
    pairs = {}
    for *_, w, t in candidates:
        if w not in pairs and t not in pairs.values():
            pairs[w] = t
    return pairs


def loan_breaks(sent, returned):
    """One day's breaks as (identity, break type, differing terms, their record).

    `sent` and `returned` are one zone's records.
    """
    groups = defaultdict(lambda: {"W": [], "T": [], "M": []})
    by_reference = {record["xref"]: record for record in sent}
    for record in returned:
        result = record["comparison_result"]
        if not record["is_rejected"]:
            contract = record
        elif result == "W" and record["xref"] in by_reference:
            contract = by_reference[record["xref"]]
        else:
            continue
        shared = contract["contra_id"], contract["cusip"], contract["borrow_or_loan"]
        groups[shared][result].append(contract)

    for shared, group in groups.items():
        ours, theirs = group["W"], group["T"]
        pairs = greedy_pairs(ours, theirs)
        for w, our in enumerate(ours):
            if w in pairs:
                their = theirs[pairs[w]]
                yield our["xref"], "mismatch", differing_terms(our, their), their
            else:
                yield our["xref"], "we_know", [], None
        ranks = Counter()
        alone = [their for t, their in enumerate(theirs) if t not in pairs.values()]
        for their in sorted(alone, key=lambda record: record["quantity"]):
            ranks[their["delivery_date"]] += 1
            identity = *shared, their["delivery_date"], ranks[their["delivery_date"]]
            yield identity, "they_know", [], their

    references = {record["xref"] for record in returned}
    for record in sent:
        if record["xref"] not in references:
            yield record["xref"], "not_returned", [], None
