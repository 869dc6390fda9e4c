{{ links_to_nothing(ref('fct_cost_basis_transfers'), '', ref('stg_cbrs__assets')) }}
