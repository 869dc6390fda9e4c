with

obligations as (
    {{ union_record_types('gsd_1019', ['18'], {'settlement_date': 'date'}) }}
    union all
    {{ union_record_types('gcf_754', ['18'], {'settlement_date': 'date'}) }}
)

select
    load_id,
    settlement_date
from obligations
where not is_rejected
