with

{% for name, mart in {'gcf': 'fct_gcf_reconciliation', 'gsd': 'fct_gsd_reconciliation'}.items() %}
    {{ name }}_checks as (
        select
            items.action_item_id,
            'We compute' as our_title,
            'FICC reports' as their_title,
            json_build_object('figure', checks.computed) as ours,
            json_build_object('figure', checks.reported) as theirs
        from {{ items_of([name ~ '_break']) }} as items
        inner join {{ ref(mart) }} as checks
            on
                (checks.business_date, checks.participant_id, checks.check_name)
                = (items.opened_on, items.participant_id, items.reference)
                and abs(checks.difference) = items.amount_at_stake
                and (checks.cusip is not distinct from items.cusip)
    ),
{% endfor %}

-- An uncompared trade and the advisory that it probably is, while both are items.
near_misses as not materialized (
    select
        our_item.action_item_id as our_item_id,
        their_item.action_item_id as their_item_id,
        {{ sides_of_trades('our_trade', 'advisory') }}
    from {{ ref('int_trade_near_misses') }} as near
    inner join {{ source('ledger', 'items') }} as our_item
        on
            (our_item.service, our_item.participant_id, our_item.reference, our_item.kind)
            = (near.service, near.participant_id, near.transaction_id, 'trade_uncompared')
    inner join {{ source('ledger', 'items') }} as their_item
        on
            (their_item.service, their_item.participant_id, their_item.reference, their_item.kind)
            = (near.service, near.participant_id, near.probable_transaction_id, 'trade_advisory')
    inner join {{ ref('int_trades') }} as our_trade on {{ is_same_trade('our_trade', 'near') }}
    inner join {{ ref('int_trade_near_misses') }} as other
        on (other.transaction_id, other.pair_id) = (near.probable_transaction_id, near.pair_id)
    inner join {{ ref('int_trades') }} as advisory on {{ is_same_trade('advisory', 'other') }}
    where near.is_ours
),

{% for side, own, other, kind, other_kind, our_title, their_title in [
    ('our', 'our_trade', 'advisory', 'trade_uncompared', 'trade_advisory', 'Our trade', 'Their nearest advisory'),
    ('their', 'advisory', 'our_trade', 'trade_advisory', 'trade_uncompared', 'Our nearest uncompared trade', 'Their advisory'),
] %}
    {{ side }}_near_misses as (
        select
            {{ side }}_item_id as action_item_id,
            'Our trade' as our_title,
            'Their advisory' as their_title,
            ours,
            theirs,
            differing_terms,
            our_item_id as first_item_id
        from near_misses
    ),

    -- Where none is probably the same trade, the nearest in money is shown as a guess.
    {{ side }}_guesses as (
        select
            items.action_item_id,
            '{{ our_title }}' as our_title,
            '{{ their_title }}' as their_title,
            {{ sides_of_trades('our_trade', 'advisory') }}
        from {{ items_of([kind]) }} as items
        inner join {{ ref('int_trades') }} as {{ own }}
            on ({{ own }}.transaction_id, {{ own }}.file_id) = (items.reference, items.file_id)
        cross join
            lateral (
                select trades.*
                from {{ source('ledger', 'items') }} as others
                inner join {{ ref('int_trades') }} as trades
                    on (trades.transaction_id, trades.file_id) = (others.reference, others.file_id)
                where
                    others.kind = '{{ other_kind }}'
                    and (others.service, others.participant_id, others.contra_id, others.cusip)
                    = (items.service, items.participant_id, items.contra_id, items.cusip)
                order by abs(trades.amount - {{ own }}.amount), trades.transaction_id, trades.id_use
                limit 1
            ) as {{ other }}
        where not exists (
            select from near_misses where near_misses.{{ side }}_item_id = items.action_item_id
        )
    ){{ ',' if not loop.last }}
{% endfor %}

{{ stacked('sides', [
    'gcf_checks', 'gsd_checks', 'our_near_misses', 'their_near_misses', 'our_guesses',
    'their_guesses',
]) }}
