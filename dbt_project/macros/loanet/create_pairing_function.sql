{#
    Pairs our loan records with theirs, one to one within each group, exactly as if every possible
    pair were ranked by (differing terms, distance in quantity, record order) and taken greedily.
    That ranking would be quadratic, and each choice depends on those before it, hence PL/pgSQL.

    One round for each number of agreeing terms, most first. A round files each free record under
    every set of that many terms, in lists sorted by quantity, so that its best partner is the next
    free one in one of its lists. It then follows best partners until two choose each other: the
    greedy ranking takes such a pair whatever else it takes.

    Where one side is small, it is cheaper to compare every pair first, and to file a record only
    under the sets that it does share with someone.

    The arguments are parallel arrays in record order; `terms` holds each record's terms, joined
    by `|`. Records are known by their subscripts until the end.
#}
{% macro create_pairing_function() %}
{% set term_count = loan_terms() | length %}
create or replace function intermediate.pair_loans(
    ids bigint[], group_ids bigint[], is_ours boolean[], quantities bigint[], terms text[]
) returns table (our_id bigint, their_id bigint)
language plpgsql strict set plan_cache_mode = force_custom_plan as $$
declare
    total int := cardinality(ids);
    partner int[] := array_fill(0, array[total]);
    -- Bit sets: the terms in which a record agrees with anyone opposite, and with its whole group.
    may_agree int[];
    must_agree int[];
    does_agree bit varying[];  -- one bit for each set of terms; null if they were not compared
    -- The lists, end to end. An entry's search starts at the first of equal quantity.
    member int[];
    search_from int[];
    search_to int[];
    first_entry int[];
    next_entry int[];
    skip int[];  -- [seeker's side][entry]: how many entries after it are known to be of no use
    chain int[];
    listed record;
    depth int; seeker int; side int; entry int; here int; found_at int; step int; best int;
begin
    select array_agg(shared order by n), array_agg(common order by n)
    into may_agree, must_agree
    from (
        select n, sum(term * is_shared::int) as shared, sum(term * is_common::int) as common
        from (
            select
                n,
                1 << (field::int - 1) as term,
                bool_or(ours) over alike and bool_or(not ours) over alike as is_shared,
                count(*) over alike = count(*) over (partition by group_id, field) as is_common
            from unnest(group_ids, is_ours, terms) with ordinality as r (group_id, ours, joined, n),
                string_to_table(joined, '|') with ordinality as t (value, field)
            window alike as (partition by group_id, field, value collate "C")
        ) as each_term
        group by n
    ) as each_record;

    with records as materialized (
        select n, group_id, ours, string_to_array(joined, '|') as value
        from (
            select
                *,
                4 * count(*) filter (where ours) over same * count(*) filter (where not ours) over same
                    as cost_of_comparing,
                sum(1 << bit_count((may & ~must)::bit({{ term_count }}))::int) over same
                    as cost_of_filing
            from unnest(group_ids, is_ours, terms, may_agree, must_agree)
                with ordinality as r (group_id, ours, joined, may, must, n)
            window same as (partition by group_id)
        ) as costed
        where cost_of_comparing between 1 and cost_of_filing
    ),
    compared as materialized (
        select ours.n as our_n, theirs.n as their_n, 0
            {%- for index in range(term_count) %}
            + (ours.value[{{ index + 1 }}] = theirs.value[{{ index + 1 }}])::int * {{ 2 ** index }}
            {%- endfor %} as term_set
        from (select * from records where ours) as ours
        full join (select * from records where not ours) as theirs using (group_id)  -- so, hashed
    ),
    shared as (
        select n, bit_or(set_bit(0::bit({{ 2 ** term_count }}), term_set, 1)) as term_sets
        from (
            select our_n, term_set from compared union all select their_n, term_set from compared
        ) as each_side (n, term_set)
        group by n
    )
    select array_agg(term_sets order by n) into does_agree
    from generate_series(1, total) as n full join shared using (n);

    for agreeing in reverse {{ term_count }}..0 loop
        member := '{}'; search_from := '{}'; search_to := '{}'; next_entry := '{}';
        first_entry := array_fill(0, array[total]);
        entry := 0;
        for listed in
            with free as materialized (
                select *, string_to_array(joined, '|') as value
                from (
                    select *, bool_or(ours) over same and bool_or(not ours) over same as is_contested
                    from unnest(
                        group_ids, is_ours, quantities, terms, may_agree, must_agree, does_agree, partner
                    ) with ordinality as r (group_id, ours, quantity, joined, may, must, does, taken_by, n)
                    where taken_by = 0
                    window same as (partition by group_id)
                ) as untaken
                where is_contested
            ),
            term_sets as materialized (
                select term_set from generate_series(0, {{ 2 ** term_count - 1 }}) as term_set
                where bit_count(term_set::bit({{ term_count }})) = agreeing
            ),
            filed as (
                select n, ours, quantity, concat_ws(
                    '|', group_id, term_set
                    {%- for index in range(term_count) %},
                    case when term_set & {{ 2 ** index }} > 0 then value[{{ index + 1 }}] end
                    {%- endfor %}
                ) collate "C" as list
                from free
                inner join term_sets on term_set & may = term_set and term_set & must = must
                    and get_bit(does, term_set) is distinct from 0
            ),
            lists as (
                select n, quantity, dense_rank() over (order by list) as list,
                    bool_or(ours) over same and bool_or(not ours) over same as has_both_sides
                from filed
                window same as (partition by list)
            )
            select n, rank() over by_quantity as first, count(*) over (order by list, way) as last
            from lists, unnest(array[1, -1]) as way
            where has_both_sides
            window by_quantity as (order by list, way, way * quantity)
            order by list, way, way * quantity, n
        loop
            entry := entry + 1;
            member[entry] := listed.n;
            search_from[entry] := listed.first;
            search_to[entry] := listed.last;
            next_entry[entry] := first_entry[listed.n];
            first_entry[listed.n] := entry;
        end loop;
        continue when entry = 0;
        skip := array_fill(0, array[2, entry]);

        for origin in 1..total loop
            chain[1] := origin;
            depth := (partner[origin] = 0)::int;
            while depth > 0 loop
                seeker := chain[depth];
                side := is_ours[seeker]::int + 1;
                best := null;
                entry := first_entry[seeker];
                while entry > 0 loop
                    found_at := search_from[entry];
                    while found_at <= search_to[entry] and (
                        is_ours[member[found_at]] = is_ours[seeker] or partner[member[found_at]] > 0
                    ) loop
                        found_at := found_at + skip[side][found_at] + 1;
                    end loop;
                    here := search_from[entry];
                    while here < found_at loop  -- so that no search walks this stretch again
                        step := skip[side][here] + 1;
                        skip[side][here] := found_at - here - 1;
                        here := here + step;
                    end loop;
                    if found_at <= search_to[entry] and (
                        best is null
                        or (abs(quantities[member[found_at]] - quantities[seeker]), member[found_at])
                            < (abs(quantities[best] - quantities[seeker]), best)
                    ) then
                        best := member[found_at];
                    end if;
                    entry := next_entry[entry];
                end loop;

                if best is null then
                    depth := depth - 1;
                elsif best = chain[depth - 1] then
                    partner[seeker] := best;
                    partner[best] := seeker;
                    depth := depth - 2;
                else
                    depth := depth + 1;
                    chain[depth] := best;
                end if;
            end loop;
        end loop;
    end loop;

    return query
    select ids[n], ids[partner[n]] from generate_series(1, total) as n
    where is_ours[n] and partner[n] > 0;
end
$$
{% endmacro %}
