"""Valid CBRS transfers of every transaction type and record content."""

from clearday.layouts import get_format

AGENT, USER, DTC, NSCC = "AGTNBR", "CBRACT", "DTCPRT", "NSCPRT"
OPTION = {
    "cusip": None,
    "asset_category": "OPT",
    "put_or_call": "C",
    "option_symbol": "ABC",
    "option_expiry_date": "2027-06-18",
    "strike_whole": 150,
    "strike_fraction": "0.5",
}
_IMS = {"control_number": "IMS0000000000001"}
_FUND = {"asset_category": "MFNM"}
_FUNDSERV = _FUND | {"control_number": "CATS1", "alternate_control_number": "20263480000001"}
_BY_TYPE = {
    "01": {"acats_sequence": 1},
    "02": _IMS,
    "03": _IMS,
    "08": OPTION,
    "41": {"control_number": "34800501X", "contra_firm_type": AGENT},
    "46": _FUNDSERV,
    "51": _FUNDSERV,
    "56": _FUND,
    "57": _FUND,
    "58": {"alternate_control_number": "2026348000000009"},
}
_LOT = get_format("cbrs-asset").details["T"].fields


def asset(type="01", content="01", **values):
    usual = {"record_content": content, "transaction_type": type, "acats_sequence": None}
    usual |= {"contra_firm_type": DTC, "submitter_firm_type": DTC} | _BY_TYPE.get(type, {})
    deliverer, receiver = "submitter_firm_type", "contra_firm_type"
    if content in ("03", "04"):
        deliverer, receiver = receiver, deliverer
        usual |= {"covers_short": None, "reject_reason": "01" if content == "03" else None}
    if type in ("26", "27", "28"):
        usual[deliverer] = AGENT
    if type in ("36", "37"):
        usual[receiver] = AGENT
    return "A", usual | values


def lot_of(record, **values):
    """It repeats the bytes that it shares with its asset."""
    shared = {
        name: value
        for name, value in record[1].items()
        if name in _LOT
        and (6 <= _LOT[name].start <= 254 or name in ("asset_description", "quantity_sign"))
    }
    certificate = {"certificate_number": "C1"} if shared["transaction_type"] == "27" else {}
    return "T", shared | certificate | values


def transfer(type="01", content="01", *, lot=None, **values):
    """An asset, with one lot if its content takes lots."""
    record = asset(type, content, **values)
    if content in ("03", "04"):
        return [record]
    return [record, lot_of(record, **({"record_content": "01"} if content == "05" else lot or {}))]
