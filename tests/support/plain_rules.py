"""The linking, pairing and ageing rules in plain, slow Python, to check the marts against."""

from collections import Counter, defaultdict

LOAN_TERMS = (
    *("quantity", "amount", "rebate_rate", "collateral_type", "delivery_date", "term_date"),
    *("margin_percent", "rounding_direction", "rounding_factor", "dividend_rate"),
)


def correspondent_statuses(records):
    """The status of each NSCC record, which are given in order."""
    statuses = []
    for record in records:
        is_reversal = record["reversal"] == "R"
        if record["xref"] and (is_reversal or record["trade_type"] == "C"):
            for index in reversed(range(len(statuses))):
                is_same = all(records[index][f] == record[f] for f in ("submitter_id", "xref"))
                if is_same and statuses[index] == "live":
                    statuses[index] = "reversed" if is_reversal else "superseded"
                    break
        statuses.append("reversal" if is_reversal else "live")
    return statuses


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
    for record in returned:
        key = record["contra_id"], record["cusip"], record["borrow_or_loan"]
        groups[key][record["comparison_result"]].append(record)

    for key, group in groups.items():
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
            identity = *key, their["delivery_date"], ranks[their["delivery_date"]]
            yield identity, "they_know", [], their

    references = {record["xref"] for record in returned}
    for record in sent:
        if record["xref"] not in references:
            yield record["xref"], "not_returned", [], None
