import re
import socket
from pathlib import Path
from typing import Annotated

import typer

from clearday.cli.output_file import output_stream
from clearday.cli.terminal import note
from clearday.core import progress
from clearday.core.errors import UsageError


def dashboards(
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", help="Write the bundle for your own Superset: a folder, or a .zip."
        ),
    ] = None,
    serve: Annotated[bool, typer.Option("--serve", help="Run Superset in the foreground.")] = False,
    install: Annotated[
        bool, typer.Option("--install", help="Only install Superset, as an image's build would.")
    ] = False,
    host: Annotated[str, typer.Option(help="Where --serve listens.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535, help="Where --serve listens.")] = 8088,
    desk: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The desk's address for the links, if not this home's."),
    ] = None,
) -> None:
    """Write the dashboards for another Superset, or install or run Superset alone."""
    if [output is not None, serve, install].count(True) != 1:
        raise UsageError(
            "Give one of --output, --serve and --install. To see the dashboards: clearday up"
        )
    with progress.listening(note):
        if output:
            _write_bundle(output, _desk_address(desk))
        elif serve:
            _serve(host, port, _desk_address(desk))
        else:
            from clearday.dashboards import installation

            print(f"Superset is in {installation.install().folder}")


def _desk_address(given: str | None) -> str:
    from clearday.airflow.services import desk_address
    from clearday.core.home import Home
    from clearday.core.services import Services

    if given and not re.fullmatch(r"https?://[^/\s?#@]+(/[^\s?#]*)?", given.strip()):
        raise UsageError("Give --desk as a browser has it, such as https://airflow.example/desk/")
    return given.strip() if given else desk_address(Services(Home.from_environment()))


def _write_bundle(output: Path, desk: str) -> None:
    from clearday.dashboards import bundle
    from clearday.dashboards.declarations import load_dashboards
    from clearday.warehouse import open_warehouse

    files = bundle.bundle_files(load_dashboards(), bundle.uri_to_share(open_warehouse()), desk)
    if output.suffix.lower() == ".zip":
        with output_stream(output) as stream:
            stream.write(bundle.zipped(files))
    else:
        # Files left from an older bundle would bring back charts that are gone.
        if output.exists() and (not output.is_dir() or any(output.iterdir())):
            raise UsageError(f"{output} is in use. Name a new or empty folder, or a .zip.")
        for path, text in files.items():
            (output / path).parent.mkdir(parents=True, exist_ok=True)
            (output / path).write_text(text)
    print(f"Wrote {output}. Superset will ask for a password: clearday connection --show-password")


def _serve(host: str, port: int, desk: str) -> None:
    from clearday.dashboards import instance
    from clearday.pipeline.build import provide_marts
    from clearday.warehouse import open_warehouse

    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise UsageError(f"Cannot listen on {host}, port {port}: {error.strerror}") from None
    warehouse = open_warehouse()
    provide_marts(warehouse)
    installation = instance.prepare(warehouse, desk)
    # This output often goes to a log, which is no place for the password itself.
    note(f"Sign in as {instance.USER}. The password is in {instance.password_file(warehouse.home)}")
    instance.become_server(installation, warehouse.home, host, port)
