with

books as materialized (

    select * from {{ ref('int_books') }}
    where service is not null and {{ is_stale('business_date') }}

),

our_trades as not materialized (

    select
        book_rows.file_id,
        book_rows.record_number,
        book_rows.service,
        book_rows.participant_id,
        book_rows.reference,
        coalesce(nets.row_count, 1) as row_count,
        {% for term in ['side'] + added_book_terms() %}
            coalesce(nets.{{ term }}, book_rows.{{ term }}) as {{ term }},
        {% endfor %}
        {{ listed_book_terms() | reject('eq', 'side') | join(', ') }}
    from {{ ref('stg_book__rows') }} as book_rows
    left join {{ ref('int_book_nets') }} as nets using (file_id, record_number)
    where not book_rows.is_rejected and coalesce(nets.row_count, 1) > 0

),

-- A rejected row stands under each reference and participant that may be its own.
rejects_for_book as not materialized (

    select
        book_rows.*,
        unnest(coalesce(book_rows.shifted_cells, array[book_rows.reference])) as any_reference
    from {{ ref('stg_book__rows') }} as book_rows
    where book_rows.is_rejected

)

select
    books.book_id,
    trades.*,
    keys.holder,
    (books.book_id || ' ' || keys.holder || coalesce(
        ' ' || trades.reference, '#' || trades.file_id || ' ' || trades.record_number
    )) collate "C" as pair_key,
    hash_record_extended(
        row(
            {%- for term in listed_book_terms() %}
                {{ if_given(term, 'trades.' ~ term) }},
            {%- endfor %}
            {{ if_given('start_amount', 'trades.start_amount') }}
        ), 0
    ) as terms_digest,
    -- A book of open trades may or may not still list those that settle on its day.
    (books.scope = 'open' and trades.settlement_date = books.business_date) is true as is_settling
from books
cross join
    lateral (
        select
            true as is_ours, false as is_rejected, row_count, participant_id, reference,
            null as house_id, null::int as id_use, side, cusip,
            trim_scale(quantity * books.quantity_unit) as quantity, amount, trade_date,
            settlement_date, contra_id, start_date, start_amount, file_id, record_number
        from our_trades
        where
            file_id = books.file_id and service = books.service
            and {{ is_in_book_scope('coalesce(trade_date, books.business_date)') }}
        union all
        select
            true as is_ours, true as is_rejected, 0 as row_count,
            unnest(case
                when participant_id is null then coalesce(books.participant_ids, '{null}')
                else array[participant_id]
            end) as participant_id,
            any_reference, null as house_id, null::int as id_use, side, cusip,
            quantity * books.quantity_unit as quantity, amount, trade_date,
            settlement_date, contra_id, start_date, start_amount, file_id, record_number
        from rejects_for_book
        where file_id = books.file_id and coalesce(service, books.service) = books.service
        union all
        select
            false as is_ours, false as is_rejected, 1 as row_count,
            {{ firm_number('participant_id') }} as participant_id, reference, house_id, id_use,
            side, cusip, trim_scale(abs(quantity)) as quantity, abs(amount) as amount,
            trade_date, settlement_date, {{ firm_number('contra_id') }} as contra_id,
            start_date, start_amount, file_id, record_number
        from (
            {{ ficc_trades_for_book() }}
            union all
            ({{ nscc_trades_for_book() }})
        ) as house
        offset 0  -- noqa: AM09, PRS
    ) as trades
cross join
    lateral (
        select case when books.participant_ids is null then '' else trades.participant_id end
    ) as keys (holder)
where case
    when books.participant_ids is not null then trades.participant_id = any(books.participant_ids)
    else trades.is_ours or (trades.participant_id = any(books.other_books_ids)) is not true
end
