"""Work out what a table is: when its rows are, whether each is an event, and each column's role."""

from collections.abc import Mapping

from wom_core.business.history import events, sites
from wom_core.business.history.columns.roles import Match, Matcher, chosen_columns
from wom_core.business.history.columns.value_profiles import Profile
from wom_core.business.history.dates import date_columns
from wom_core.business.history.dates.parse_dates import spelled
from wom_core.business.history.read_options import SERVICE, Choices, Columns
from wom_core.business.history.sheets.find_table import Sheet


def layout_of(sheet: Sheet, profiles: Mapping[str, Profile], choices: Choices) -> Match:
    """The user's choices, and the best guess for the rest. What stays open is in `questions`."""
    chosen = chosen_columns(profiles, choices)
    match = Match({role: own for role, own in chosen.items() if own})
    matcher, periods = Matcher(profiles, chosen, match), None
    parts = date_columns.time_columns(profiles, match.one("period"), match.taken)
    if parts and chosen.get("period") != ():
        match.columns["period"] = parts
        periods = date_columns.joined(sheet, parts, profiles, carry=True).cells

    match.is_events = _are_events(matcher, profiles, chosen, periods, choices.all_served)
    if not match.is_events:
        matcher.demand(choices.all_served)
        if "demand" in match.columns and not choices.all_served:
            matcher.service()
        matcher.advertising()
    elif periods is None:
        matcher.ask("To count requests, each needs a date. Choose its column.", "period")
    elif matcher.candidates("demand"):
        matcher.demand(all_served=False)
    elif "status" not in match.columns and not choices.all_served:
        matcher.ask(
            "Each row seems to be one request, but no column says which were served. Choose one, "
            "or say that all were served.",
            "status",
        )
    matcher.price()
    site = sites.site_column(sheet, profiles, match.taken, periods, match.is_events)
    if site and "site_column" not in chosen:
        match.columns["site_column"] = (site,)
    return match


def _are_events(
    matcher: Matcher,
    profiles: Mapping[str, Profile],
    chosen: Columns,
    periods: list[object] | None,
    all_served: bool,
) -> bool:
    """Whether rows are to be counted into periods. If a status shows that, it is taken too."""
    match = matcher.match
    if "status" in match.columns or chosen.get("demand") == ():
        return True
    if periods is None or any(role in match.columns for role in SERVICE):
        return False
    counted = "demand" in match.columns or bool(matcher.candidates("demand"))
    repeats = len(set(periods)) < 0.7 * len(periods)
    timed = len({spelled(cell).partition(":")[2] for cell in periods[:200]}) > 12
    status = None if "status" in chosen else events.status_column(profiles, match.taken)
    if status and (repeats or timed) and not (counted and matcher.candidates(*SERVICE)):
        if not all_served:
            match.columns["status"] = (status,)
        return True
    spare = [profile for heading, profile in profiles.items() if heading not in match.taken]
    has_figures = any(profile.kind == "number" and not profile.is_id for profile in spare)
    has_ids = any(profile.is_id for profile in spare)
    return not counted and (timed or (repeats and (has_ids or not has_figures)))
