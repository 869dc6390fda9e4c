from clearday.core.home import Home


def down() -> None:
    """Stop everything that this home started. Its data stays."""
    from clearday.core.services import Services
    from clearday.warehouse.embedded import EmbeddedServer

    home = Home.from_environment()
    stopped = []
    for one, whose in ((home, "the"), (home.for_demo, "the demo's")):
        if Services(one).stop():
            stopped.append(f"Stopped {whose} services.")
        if EmbeddedServer(one).stop():
            stopped.append(f"Stopped {whose} database.")
    print("\n".join(stopped) or "Nothing was running.")
