"""An address that phones can reach, and its QR code."""

import ipaddress
import socket
from urllib.parse import urlsplit

import psutil
import segno
import streamlit as st

from wom_ui.shell import state

_HERE_ONLY = (
    "**Phones cannot open this address: it works on this computer only.** Stop the app, and start "
    "it with `wom --server.address 0.0.0.0` (or `make run FLAGS=--server.address=0.0.0.0`). Rooms "
    "are kept. Phones must then be on the same Wi-Fi; if that keeps devices apart, use a hotspot "
    "or "
    "a hosted copy."
)
_FORWARDED = (
    "**Phones cannot open this address: it works on this computer only.** Open this page again by "
    "the computer's address on the network, in place of localhost or 127.0.0.1."
)
_SAME_NETWORK = (
    "Phones must be on the same Wi-Fi as this computer, and its firewall must let them in. Try one "
    "before class."
)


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
    own = [
        ipaddress.ip_address(each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if each.family == socket.AF_INET and not name.startswith(("docker", "br-", "veth", "virbr"))
    ]
    usable = [str(a) for a in own if not a.is_loopback and not a.is_link_local]
    listening = [a for a in usable if bound in ("0.0.0.0", "::", a)]
    return sorted(listening, key=lambda address: not address.startswith("192.168."))


def for_phones(link: str) -> str:
    """The link as a phone needs it. Where there is no such address, this says so on the page."""
    parts = urlsplit(link)
    if not is_local(parts.hostname or ""):
        return link
    # In a container, the app's own addresses are not the computer's.
    if state.address() or not (addresses := network_addresses()):
        st.warning(_FORWARDED if state.address() else _HERE_ONLY, icon=":material/wifi_off:")
        return link
    host = (
        st.selectbox("This computer's address", addresses, width=250)
        if addresses[1:]
        else addresses[0]
    )
    st.caption(_SAME_NETWORK)
    return parts._replace(netloc=f"{host}:{st.get_option('server.port')}").geturl()


def qr_code(link: str, width: int) -> None:
    picture = segno.make(link, error="m").png_data_uri(scale=8, border=4, light="#fff")
    st.html(f'<img class="wom-qr" src="{picture}" width="{width}" alt="A QR code of the link">')
