"""What the host means for a room: how long it lasts, and whether visitors can be told apart."""

from datetime import UTC, datetime
from urllib.parse import urlsplit

from wom_core import limits
from wom_core.app_folder import app_folder
from wom_core.classroom.rooms import database
from wom_ui.shell import state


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
