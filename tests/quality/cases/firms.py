# ruff: noqa: E501 (a case reads best on one line)
"""The edits that need a firm directory."""

from functools import partial

from tests.quality.cases.model import Case
from tests.quality.cases.transfers import NSCC, USER
from tests.quality.cases.transfers import transfer as t

DIRECTORY = """\
Firm number,Name,Type,Fund,Third-party lender
501,Us,NSCC / DTC,,
0777,A dealer,"NSCC, DTC",N,N
880,A bank,DTC,,Y
5200,A fund,DTC,Y,
5201,Another fund,DTC,Y,
42,Of no stated type,,,
"""
nscc, cbrs, sent, returned = (partial(Case, name) for name in ("nscc-03701", "cbrs-asset", "loanet-input", "loanet-output"))  # fmt: skip
BANK, FUND, OTHER_FUND, STRANGER = "00000880", "00005200", "00005201", "00007770"
AT_CUSTODIAN = {"custodian_id": "00000902", "contra_id": BANK}
DIRECTION = "CBRS-065 reject contra_id submitter_id transaction_type"

# fmt: off
CASES = [
    nscc("NSCC-006 reject seller_id", {"seller_id": "7770"}, {"seller_id": "0042"}),
    nscc("NSCC-006 reject seller_id", {"seller_id": "0880"}, {}),
    cbrs("CBRS-033 reject contra_id contra_firm_type", t(contra_id=BANK, contra_firm_type=NSCC), t(contra_id=BANK)),
    cbrs("CBRS-033 reject submitter_id submitter_firm_type", t("10", submitter_id=STRANGER), t("10", submitter_id=STRANGER, submitter_firm_type=USER)),
    cbrs(DIRECTION, t("46", contra_id=FUND), t("46", submitter_id=FUND)),
    cbrs(DIRECTION, t("51", submitter_id=FUND), t("51", contra_id=FUND)),
    cbrs(DIRECTION, t("46", "04", submitter_id=FUND), t("46", "04", contra_id=FUND)),
    cbrs(DIRECTION, t("56"), t("56", submitter_id=FUND)),
    cbrs(DIRECTION, t("57", submitter_id=FUND, contra_id=OTHER_FUND), t("57", contra_id=FUND)),
    sent("LNIN-012 reject contra_id", {"contra_id": STRANGER}, {"contra_id": BANK}),
    returned("LNOUT-012 warn contra_id", {"contra_id": STRANGER}, {"contra_id": BANK}),
    sent("LNIN-044 warn custodian_id custodian_sub_account", AT_CUSTODIAN, AT_CUSTODIAN | {"borrow_or_loan": "B"}),
    returned("LNOUT-043 warn custodian_id custodian_sub_account", AT_CUSTODIAN, AT_CUSTODIAN | {"comparison_result": "T"}),
]
