"""What the host means for a room: how long it lasts, and at which address phones reach it."""

import ipaddress
import socket
from datetime import UTC, datetime
from urllib.parse import urlsplit

import psutil
import segno
import streamlit as st

from wom_core import limits
from wom_core.app_folder import app_folder
from wom_core.classroom.rooms import database
from wom_ui.shell import state

_HERE_ONLY = (
    "**Phones cannot open this address: it works on this computer only.** Stop the app, and start "
    "it with `wom --server.address 0.0.0.0` (or `make run FLAGS=--server.address=0.0.0.0`). Rooms "
    "are kept. Phones must then be on the same Wi-Fi; if that keeps devices apart, use a hotspot "
    "or a hosted copy."
)
_FORWARDED = (
    "**Phones cannot open this address: it works on this computer only.** Open this page again by "
    "the computer's address on the network, in place of localhost or 127.0.0.1."
)
_SAME_NETWORK = (
    "Phones must be on the same Wi-Fi as this computer, and its firewall must let them in. Try one "
    "before class."
)


def _runs_on_community_cloud() -> bool:
    return app_folder().is_relative_to("/mount/src")


def visitor_address() -> str:
    """Nothing on Community Cloud, where any address is a proxy's that all visitors share."""
    return "" if _runs_on_community_cloud() else state.address()


def loses_rooms() -> bool:
    """Community Cloud's disk does not outlast a sleep or a reboot."""
    is_there = (urlsplit(state.link()).hostname or "").endswith(".streamlit.app")
    return (is_there or _runs_on_community_cloud()) and "postgres" not in database.setting().lower()


def lifetime(expires: float | None = None) -> str:
    """Of a room that `expires` then, or of a new one."""
    if loses_rooms():
        return (
            "This server forgets its rooms when it restarts, or sleeps after 12 hours without "
            "visitors. Open the room on the day, and download its results before you leave."
        )
    if expires is None:
        return f"Their names and moves are kept on this server for {limits.ROOM_DAYS} days."
    until = datetime.fromtimestamp(expires, UTC)
    return f"The room is deleted on {until.day} {until:%B at %H:%M} UTC."


def is_local(host: str) -> bool:
    """Whether a host's name means "this computer" to whoever opens it."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rstrip(".").rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified


def network_addresses() -> list[str]:
    """This computer's, among those that the server listens on. The likeliest comes first."""
    bound = st.get_option("server.address") or "0.0.0.0"
    found = [
        ipaddress.ip_address(each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if each.family == socket.AF_INET and not name.startswith(("docker", "br-", "veth", "virbr"))
    ]
    usable = [str(a) for a in found if not a.is_loopback and not a.is_link_local]
    listening = [a for a in usable if bound in ("0.0.0.0", "::", a)]
    return sorted(listening, key=lambda address: not address.startswith("192.168."))


def reachable(link: str) -> str:
    """The link as a phone needs it, if this computer has an address that a phone can reach."""
    parts = urlsplit(link)
    # In a container, the app's own addresses are not the computer's.
    if not is_local(parts.hostname or "") or state.address() or not (found := network_addresses()):
        return link
    chosen = st.session_state.get("own_address")
    host = chosen if chosen in found else found[0]
    return parts._replace(netloc=f"{host}:{st.get_option('server.port')}").geturl()


def advise(link: str) -> None:
    """Say what phones need in order to open the link, and let the teacher choose the address."""
    if not is_local(urlsplit(link).hostname or ""):
        return
    if reachable(link) == link:
        st.warning(_FORWARDED if state.address() else _HERE_ONLY, icon=":material/wifi_off:")
        return
    if len(found := network_addresses()) > 1:
        st.selectbox(
            "This computer's address", found, width=250, key="own_address", persist_state="session"
        )
    st.caption(_SAME_NETWORK)


def qr_code(link: str, size: float) -> str:
    """As HTML, `size` rem wide."""
    picture = segno.make(link, error="m").png_data_uri(scale=8, border=4, light="#fff")
    return (
        f'<img class="wom-qr" src="{picture}" style="width: {size}rem" alt="A QR code of the link">'
    )
