{{ private_view() }}

select
    action_item_id,
    our_title,
    their_title,
    ours,
    theirs,
    -- A service that names the differences knows of tolerances, and of terms that are not compared.
    coalesce(differing_terms, array(
        select terms.name from (
            select json_object_keys(ours) as name
            union
            select json_object_keys(theirs) as name
        ) as terms
        where
            coalesce(ours::jsonb -> terms.name, 'null')
            <> coalesce(theirs::jsonb -> terms.name, 'null')
    )) as differing_terms,
    first_item_id
from ({{ union_of_services('sides') }}) as sides
