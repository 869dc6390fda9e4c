"""Our rejected assets and their lots that CBRS has delivered."""

from collections.abc import Iterator

from clearday.ledger.files import LedgerFile
from clearday.warehouse import Connection

ANSWERED_IN = "cbrs-output"


def taken(connection: Connection, file: LedgerFile) -> Iterator[tuple[int, str]]:
    yield from connection.execute(_DELIVERED, {"load": file.load_id, "file": file.file_id})


_DELIVERED = """
    with echoes as not materialized (
        select input_file_id, input_record_number, house_status, file_name, record_number
        from intermediate.int_cbrs_echoes
        union all
        select input_file_id, input_record_number, house_status, file_name, record_number
        from intermediate.int_cbrs_renumbered_echoes
    ),

    delivered as (
        select failed.record_number, failed.next_record_number,
            'CBRS has delivered it: record ' || answer.record_number || ' of ' || answer.file_name
                as why
        from intermediate.int_cbrs_assets as failed
        cross join lateral (
            select file_name, record_number from echoes
            where (input_file_id, input_record_number) = (failed.file_id, failed.record_number)
                and house_status <> 'rejected'
            union all
            select house_file_name, house_record_number from intermediate.int_cbrs_records as again
            where (transfer_key, record_content) = (failed.transfer_key, failed.record_content)
                and (receiver_account = failed.receiver_account) is not false
                and (deliverer_account = failed.deliverer_account) is not false
                and (business_date, file_id) > (failed.business_date, failed.file_id)
                and origin = 'input' and house_status in ('delivered', 'changed')
            limit 1
        ) as answer
        where failed.file_id = %(file)s and failed.origin = 'failed_input'
    )

    select record_number, why from delivered
    union all
    select lots.record_number, why
    from delivered
    inner join staging.cbrs_asset__a as assets using (record_number)
    inner join staging.cbrs_asset__t as lots using (load_id, control_number)
    where load_id = %(load)s
        and lots.record_number between delivered.record_number and next_record_number
"""
