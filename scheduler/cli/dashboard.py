"""`shaftplan dashboard`: the planner's pages, served by Streamlit."""

import argparse
import os
import socket
import threading
import time
from contextlib import suppress

from scheduler.cli.options import Subparsers, add_command, whole
from scheduler.domain import InputError
from scheduler.locations import APP_FOLDER

LOOPBACK = "127.0.0.1"
LOCAL_NAMES = (LOOPBACK, "localhost", "::1")
USUAL_PORTS = range(8501, 8601)
LAST_PORT = 65_535


def register(subparsers: Subparsers) -> None:
    parser = add_command(
        subparsers,
        "dashboard",
        "Start the dashboard, and open it in the browser. It runs until Ctrl-C.",
        "shaftplan dashboard --port 8600",
    )
    parser.add_argument("--port", metavar="N", type=whole, help="default: the first free one from 8501")
    parser.add_argument(
        "--host",
        metavar="ADDRESS",
        default=LOOPBACK,
        help="the address to listen on. There is no login, so whoever reaches it can change the plans "
        "(default: %(default)s, this computer only)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open the browser")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> None:
    port = _free_port(args.host, args.port)
    from streamlit.web.cli import main as streamlit

    _look_up_no_addresses()
    threading.Thread(target=_announce, args=(args.host, port, not args.no_browser), daemon=True).start()
    options = {
        "server.address": args.host,
        "server.port": port,
        # Unless headless, Streamlit stops to ask for an email address. Its welcome looks up the public IP address.
        "server.headless": "true",
        "logger.hideWelcomeMessage": "true",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    if args.host in LOCAL_NAMES and "STREAMLIT_SERVER_ALLOWED_HOSTS" not in os.environ:
        # Or any web page could reach the dashboard, by pointing a name of its own at this computer.
        flags += [f"--server.allowedHosts={name}" for name in LOCAL_NAMES]
    # In this process, so that whatever ends the command ends the server.
    streamlit(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit", standalone_mode=False)


def _look_up_no_addresses() -> None:
    """When a page of another origin connects, Streamlit asks a service on the internet for this computer's address.

    It would admit a page from that address, or from the one on the local network. No setting turns this off.
    """
    from streamlit import net_util

    for name in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, name, lambda: None)


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= LAST_PORT:
        raise InputError(f"--port must be from 1 to {LAST_PORT}, not {wanted}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in USUAL_PORTS if wanted is None else [wanted]:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = error.strerror.partition(" (")[0] if error.strerror else error
        else:
            return port
    raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host.")


def _announce(host: str, port: int, open_browser: bool) -> None:
    """Once the server answers, say where it is."""
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    while not _answers(host, port):
        time.sleep(0.1)
    address = _address(host, port)
    print(f"Shaftplan is running at {address}\nPress Ctrl-C to stop it.", flush=True)
    if open_browser:
        from streamlit import cli_util

        with suppress(Exception):  # without a browser, the address above is enough
            cli_util.open_browser(address)


def _address(host: str, port: int) -> str:
    """For a server that has started, since only then has Streamlit read its settings."""
    from streamlit import config

    scheme = "https" if config.get_option("server.sslCertFile") else "http"
    name = f"[{host}]" if ":" in host else host
    return f"{scheme}://{name}:{port}/{config.get_option('server.baseUrlPath').strip('/')}".removesuffix("/")


def _answers(host: str, port: int) -> bool:
    try:
        socket.create_connection((host, port), timeout=1).close()
    except OSError:
        return False
    return True
