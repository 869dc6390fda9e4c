"""`check --json`: one document, written a finding at a time, each on its own line."""

import json
import sys

from clearday.preflight.check import Checked, FileReport
from clearday.quality.stored import StoredFinding


def print_checked_json(checked: Checked) -> None:
    write = sys.stdout.write
    write('{"files": [')
    for index, (file_id, file) in enumerate(checked.files.items()):
        opening = json.dumps(_file(file) | {"findings": []}).removesuffix("]}")
        write(f"{',' if index else ''}\n {opening}")
        for place, finding in enumerate(checked.findings(file_id)):
            write(f"{',' if place else ''}\n  {json.dumps(_finding(finding))}")
        write("]}")
    write("]}\n")


def _file(file: FileReport) -> dict[str, object]:
    return {
        "file": str(file.path),
        "member": file.member,
        "format": file.format,
        "edition": file.edition,
        "business_date": file.business_date.isoformat(),
        "status": file.status,
        "passed": file.passed,
        "records": file.records,
        "rejected": file.rejected,
        "dropped": file.dropped,
        "not_checked": [edit._asdict() for edit in file.not_checked],
    }


def _finding(finding: StoredFinding) -> dict[str, object]:
    return {
        "record": finding.record,
        "record_type": finding.record_type,
        "rule": finding.rule,
        "outcome": finding.outcome,
        "fields": finding.fields,
        "positions": finding.positions,
        "found": finding.found,
        "message": finding.message,
        "override_reason": finding.override_reason,
    }
