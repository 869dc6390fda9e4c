{#
    A query: NSCC's last word on each record of ours that is being built. What it once accepted
    stands, and a pend is only ever a first answer. What it accepted under several execution ids
    it has several times.
#}
{% macro nscc_last_words() -%}
    {%- set answers -%}
        (
            select
                answers_file_id as file_id,
                answers_record_number as record_number,
                outcome,
                reason,
                contra_id,
                quantity,
                price,
                -- NSCC may give no money at all.
                nullif(principal_amount, 0) as principal,
                nullif(settlement_amount, 0) as amount,
                settlement_date,
                business_date as answered_on,
                file_name as answer_file_name,
                record_number as answer_record_number
            from {{ ref('fct_nscc_trades') }}
            where answers_file_id is not null and not is_repeat
        ) as all_answers
    {%- endset -%}
    select * from (
        select
            file_id,
            record_number,
            outcome,
            reason,
            {% for term in ['contra_id', 'price', 'settlement_date'] %}
                case when outcome = 'accepted' then {{ term }} end as house_{{ term }},
            {% endfor %}
            {% for term in ['quantity', 'principal', 'amount'] %}
                sum({{ term }}) filter (where outcome = 'accepted') over on_record as house_{{ term }},
            {% endfor %}
            row_number() over on_record as rank
        from ({{ rows_to_build(answers) }}) as answers
        window on_record as (
            partition by file_id, record_number
            order by
                array_position(array['accepted', 'rejected', 'pended'], outcome) asc,
                answered_on desc,
                answer_file_name collate "C" desc,
                answer_record_number desc,
                reason asc
            rows between unbounded preceding and unbounded following
        )
    ) as ranked
    where rank = 1
{%- endmacro %}
