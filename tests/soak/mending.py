"""A person's adjustments of the damaged records."""

from clearday.core.text import as_text
from clearday.ledger import files
from clearday.ledger.adjustments import texts_as_sent
from tests.support import pipeline


def adjust_those_due(warehouse, file_ids, now, done):
    """In the files that count by now. Adds each to `done`, and gives whether there were any."""
    count = len(done)
    for parcel, file_id in file_ids.items():
        mending = parcel.mending
        if not mending or mending.at > now or mending in done:
            continue
        with warehouse.connect() as connection:
            [file] = files.get(connection, [file_id])
            if file.status != "loaded":
                continue
            sent = connection.execute(
                texts_as_sent(parcel.file.format, "load"), {"load": file.load_id}
            )
            number = sorted(number for number, _ in sent)[parcel.lines.index(parcel.damage[0])]
        typed = {name: as_text(value) for name, value in mending.values.items()}
        pipeline.adjust(warehouse, file_id, number, mending.action, **typed)
        done.add(mending)
    return len(done) > count
