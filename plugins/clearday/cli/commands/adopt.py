from clearday.core.text import counted, visible

_LISTED = 20


def adopt() -> None:
    """Make the database this home's after a move, although the archive lacks some originals."""
    from clearday.ledger import ownership
    from clearday.warehouse import open_warehouse

    warehouse = open_warehouse()
    with warehouse.lock("collect") as connection:
        lacking = ownership.adopt(connection, warehouse.home)
    print(f"The database now belongs to {warehouse.home.root}.")
    if lacking:
        print(
            f"Its archive lacks {counted(len(lacking), 'original')}. Until you run them again, "
            "they cannot be replayed, and no backup can be made:"
        )
        print(*(f"  {visible(name)}" for name in lacking[:_LISTED]), sep="\n")
    if len(lacking) > _LISTED:
        print(f"  ... and {len(lacking) - _LISTED:,} more")
