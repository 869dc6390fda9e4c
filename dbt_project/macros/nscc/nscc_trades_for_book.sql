{# A query: the trades that NSCC had at the end of `books.business_date`, on its terms. #}
{% macro nscc_trades_for_book() %}
    with
    standing as not materialized (
        select * from {{ ref('nscc__trades') }}
        where
            books.service = 'NSCC'
            and business_date <= books.business_date
            and coalesce(ended_on > books.business_date, true)
            and {{ is_in_book_scope() }}
            and {{ are_known('participant_id', 'cusip', 'side', 'quantity') }}
    ),

    -- A reversal of the street that names no trade takes out one with its terms and the other
    -- side: one of its order id, if any.
    street as not materialized (
        select
            *,
            status = 'reversal' as is_reversal,
            concat_ws(
                ' ', participant_id, contra_id, cusip, trade_date, settlement_date, quantity, price,
                (side = 'BUY') = (status = 'reversal')
            ) collate "C" as deal
        from standing
        where not is_ours and (status <> 'reversal' or is_unmatched)
    ),

    reversals as (
        select deal, count(*) as reversal_count from street where is_reversal group by deal
    ),

    counted as not materialized (
        select street.*, coalesce(reversal_count, 0) as reversal_count
        from street full join reversals using (deal)
    ),

    {% set in_order = 'business_date, file_name collate "C", record_number, execution_id collate "C"' %}
    named as (
        select
            *,
            row_number() over (partition by deal, reference, is_reversal order by {{ in_order }})
            <= count(*) filter (where is_reversal) over (partition by deal, reference) as is_named
        from counted
        where reversal_count > 0
    ),

    {% set terms %}
        participant_id, reference, execution_id, side, cusip, quantity, amount, trade_date,
        settlement_date, contra_id, file_id, record_number
    {% endset %}
    trades as (
        select {{ terms }} from standing
        where is_ours and status <> 'reversal'
        union all
        select {{ terms }} from counted
        where reversal_count = 0
        union all
        select {{ terms }} from (
            select *, row_number() over (partition by deal order by is_named desc, {{ in_order }}) as place
            from named
            where not is_reversal
        ) as placed
        where place > reversal_count
        union all
        -- An original stands until its rejection. A rejected correction never took its place.
        select
            participant_id, xref, null, side, cusip, quantity, settlement_amount, trade_date,
            settlement_date, contra_id, file_id, record_number
        from {{ ref('int_nscc_unaccepted') }}
        where
            books.service = 'NSCC'
            and rejected_on > books.business_date
            and business_date <= books.business_date
            and not {{ nscc_is_amendment() }}
            and {{ is_in_book_scope() }}
            and {{ are_known('participant_id', 'cusip', 'side', 'quantity') }}
    )

    select
        participant_id,
        coalesce(reference, execution_id) as reference,
        execution_id as house_id,
        null::int as id_use,
        side,
        cusip,
        quantity,
        amount,
        trade_date,
        settlement_date,
        contra_id,
        null::date as start_date,
        null::numeric as start_amount,
        file_id,
        record_number
    from trades
{% endmacro %}
