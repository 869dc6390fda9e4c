from clearday.ledger.archive import Archive
from tests.support.pipeline import rows


def test_a_file_that_was_sent_before_gets_a_warning(desk, own_demo):
    query = "select * from ledger.files where format = 'nscc-03701' and status = 'loaded' limit 1"
    [file] = rows(own_demo, query)
    content = Archive(own_demo.home).verified(file["sha256"], file["file_name"]).read_bytes()

    page = desk("analyst").submit("sending", {"file": ("again.dat", content)}).text

    assert "FILE-SENT" in page
    assert f" of {file['file_name']}" in page
