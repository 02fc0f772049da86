"""The pages by their routes, and where the routes of earlier releases lead now."""

from collections.abc import Mapping
from pathlib import Path

from wom_core.app_folder import app_folder

# Menu section → (route, title, icon). A page's file is named for its title. Its route is as it was
# released, so that links keep working.
MENU = {
    "Dashboard": [
        ("overview", "Overview", "monitoring"),
        ("states", "States", "stacks"),
        ("what-if", "What if", "show_chart"),
        ("stress", "Stress test", "shield"),
    ],
    "My business": [
        ("data", "Set up", "counter_1"),
        ("decide", "Plan", "counter_2"),
        ("track", "Track", "counter_3"),
    ],
    "Classroom": [
        ("teach", "Teach", "school"),
        ("play", "Play", "sports_esports"),
        ("lessons", "Lessons", "lightbulb"),
        ("join", "Join", "login"),
        ("room", "Room", "cast"),
    ],
    "The paper": [("model", "Model", "function"), ("results", "Results", "article")],
}
HOME = "overview"
UNLISTED = ("join", "room")  # reached by a room's links
TITLES = {route: title for entries in MENU.values() for route, title, _ in entries}
FORMER = ("plan", "sensitivity", "curves", "paper", "study")


def page_file(route: str) -> Path:
    return app_folder() / "pages" / f"{TITLES[route].lower().replace(' ', '_')}.py"


def asks_for_curves(query: Mapping[str, str]) -> bool:
    """In format 3 and before, the exact profit curves were a tab of /decide."""
    return (
        query.get("tab", "exact-profit-curves" if "lever" in query else "") == "exact-profit-curves"
    )


def moved(route: str, query: Mapping[str, str]) -> tuple[str, dict[str, str]] | None:
    """For a link to a view that has moved: its page now, and the keys that open it there."""
    tab = query.get("tab")
    if route == "plan":
        return HOME, {}
    if route == "sensitivity" and tab == "two-inputs":
        axes = {"across": query.get("across", "price"), "up": query.get("up", "ad_resistance")}
        return "what-if", {"tab": "", "colour": "voi", **axes}
    if route == "sensitivity":
        return "what-if", {"tab": tab if tab == "all-inputs" else "one-input"}
    if route == "curves" or (route == "decide" and asks_for_curves(query)):
        return "what-if", {"tab": "best-capacity-and-price"}
    if route in ("paper", "study"):
        return "results", {"part": "figures" if route == "paper" else "study"}
    if route == "states" and tab == "what-is-proved":
        return "results", {"tab": "your-scenario", "part": ""}
    return None
