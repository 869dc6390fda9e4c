{#
    Clearday copies the items of a firm's models here on their way to the register, so that no mart
    depends on those models. The checks keep out what no report could show.
#}
{% macro create_firm_action_items() %}
    create table if not exists intermediate.firm_action_items (
        action_item_id text primary key,
        service text not null,
        kind text not null,
        participant_id text,
        contra_id text,
        cusip text,
        reference text not null,
        amount_at_stake numeric constraint amount_at_stake check (amount_at_stake < 1e18),
        opened_on date not null
            constraint opened_on check (opened_on between '1900-01-01' and '9999-12-31'),
        deadline date constraint deadline check (deadline between '1900-01-01' and '9999-12-31'),
        what_to_do text not null,
        file_id integer,
        record_number integer
    )
{% endmacro %}
