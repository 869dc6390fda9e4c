with

latest as not materialized ({{ latest_books() }}),

-- We have sent these, and to send one again could double it.
in_limbo as (

    select
        xref,
        array_agg(distinct participant_id) as participant_ids
    from {{ ref('int_nscc_unaccepted') }}
    where not is_made_good and is_unconfirmed
    group by xref

),

breaks as (

    select
        breaks.*,
        case service when 'NSCC' then 'NSCC' else 'FICC' end as house,
        in_limbo.xref is not null
        and (participant_id = any(in_limbo.participant_ids)) is not false as is_in_limbo
    from {{ ref('fct_book_breaks') }} as breaks
    left join in_limbo on service = 'NSCC' and breaks.reference = in_limbo.xref
    where file_id = any(array(select file_id from latest))

)

select
    break_id as action_item_id,
    service,
    case break_type
        when 'mismatch' then 'book_mismatch'
        when 'book_only' then 'book_only'
        else 'book_missing'
    end as kind,
    participant_id,
    coalesce(our_contra_id, their_contra_id) as contra_id,
    coalesce(our_cusip, their_cusip) as cusip,
    coalesce(reference, break_id) as reference,
    amount_at_stake,
    opened_on,
    age_days,
    least(our_settlement_date, their_settlement_date) as deadline,
    format(
        case
            when break_type = 'mismatch' then 'Our book and %s differ. Correct one of them: %s.'
            when break_type = 'book_only' and is_in_limbo
                then 'We sent this trade of our book, and %s has not accepted it. See its item.'
            when break_type = 'book_only'
                then 'Our book has this trade and %s does not. Submit it, or take it off the book.'
            else '%s has this trade and our book does not. Book it, or cancel it.'
        end,
        house,
        concat_ws(
            '; ',
            {% for term in book_terms() %}
                {% set word = term.replace('_id', '').replace('_', ' ') %}
                case
                    when '{{ term }}' = any(differing_fields)
                        then
                            format(
                                '{{ word | replace("cusip", "CUSIP") }} %s against %s''s %s',
                                coalesce(our_{{ term }}::text, 'none'), house, their_{{ term }}
                            )
                end{{ ',' if not loop.last }}
            {% endfor %}
        )
    ) || case
        when probable_break_id is null then ''
        else format(
            ' It is probably %s. %s',
            coalesce(probable_reference, probable_break_id), probable_reason
        )
    end as what_to_do,
    case break_type when 'house_only' then their_file_id else file_id end as file_id,
    case break_type when 'house_only' then their_file_name else file_name end as file_name,
    coalesce(record_number, their_record_number) as record_number,
    false as is_old,
    null as merged_into
from breaks

union all

select
    {{ stable_id('feed', 'business_date', "'awaited'") }} as action_item_id,
    'Files' as service,
    'clearing_file_awaited' as kind,
    null as participant_id,
    null as contra_id,
    null as cusip,
    min(file_name collate "C") collate "default" as reference,
    null as amount_at_stake,
    business_date as opened_on,
    null as age_days,
    null as deadline,
    format(
        'The trades of %s for %s have not all come, so no new break is opened for them. Load that '
        || 'day''s clearing files, or check the book''s date.',
        string_agg(distinct service, ' and ' order by service), to_char(business_date, 'YYYY-MM-DD')
    ) as what_to_do,
    (array_agg(file_id order by file_name collate "C", service, participant_ids))[1] as file_id,
    min(file_name collate "C") collate "default" as file_name,
    null as record_number,
    false as is_old,
    null as merged_into
from {{ ref('int_books') }}
where is_awaiting_file and file_id = any(array(select file_id from latest))
group by feed, business_date
