"""Two copies of a business side by side, wherever they differ."""

import pandas as pd

from wom_core.business.beliefs.from_answers import answers_of
from wom_core.business.levers import AMOUNTS, Brief
from wom_core.business.planner import copies
from wom_core.business.record import Actual, Business, Dispute
from wom_core.business.wording.track_words import COLUMNS, figure
from wom_core.model.parameters import FIELDS, INDEXES
from wom_ui.business.setup import closed_days, seven_days, words
from wom_ui.business.setup.draft import KINDS, Draft
from wom_ui.business.track.tables import NOTES, as_text

_COPIES = ("This one", "The other")
_MOST_ENTRIES = 12  # of a season, in one cell
_LEVERS = {name: label.lower() for name, label in AMOUNTS.items()} | {"timing": "campaigns"}


def of_a_period(business: Business, dispute: Dispute) -> pd.DataFrame:
    both = business.actuals[dispute.period - 1], dispute.actual
    names = dict.fromkeys(["requests", "served", *copies.differences(*both)])

    def shown(actual: Actual, name: str) -> str:
        if name == "status":
            return NOTES[actual.status]
        value = getattr(actual, name)
        return "" if value is None else figure(name, value, business.terms)

    rows = [(COLUMNS.get(n, "Note"), *(shown(actual, n) for actual in both)) for n in names]
    return pd.DataFrame(rows, columns=["Figure", *_COPIES])


def of_the_set_up(business: Business, other: Business) -> pd.DataFrame:
    ours, theirs = _set_up(business), _set_up(other)
    rows = [
        (label, _cell(ours.get(label)), _cell(theirs.get(label)))
        for label in ours | theirs
        if ours.get(label) != theirs.get(label)
    ]
    return pd.DataFrame(rows, columns=["Answer", *_COPIES])


def _set_up(business: Business) -> dict[str, object]:
    facts: dict[str, object] = {
        "Name": business.name,
        "Dates and money": business.terms.in_words,
        "Options": ", ".join(option.name for option in business.options),
        **_limits(business.brief),
    }
    if not (answers := answers_of(business)):
        return facts | {FIELDS[name].words: v for name, v in vars(business.scenario).items()}
    facts |= {index.words: getattr(answers, name) for name, index in INDEXES.items()}
    return facts | _as_typed(Draft.behind(business)) | {"From a history": answers.measured}


def _as_typed(draft: Draft) -> dict[str, object]:
    """Under the labels of Set up's boxes."""
    given, kind = dict(draft.given), "week" if draft.has_week else draft.kind
    facts: dict[str, object] = {
        "How customers come": KINDS[draft.kind],
        "The price is fixed": given.pop("price_fixed", False),
        "Closed": closed_days.as_text(given.pop("closed", ()), draft.unit or "period"),
    }
    for name, texts in draft.days.items():
        facts[f"{seven_days.ROWS[name]}, from Monday"] = ", ".join(text or "–" for text in texts)
    for name, value in given.items():
        is_share = words.ASKED[name].is_share  # whose box has a label that moves with the rest
        label = words.ASKED[name].words if is_share else words.label(name, {}, draft.terms, kind)
        facts[label] = f"{100 * value:.10g}%" if is_share else value
    return facts


def _limits(brief: Brief) -> dict[str, object]:
    return {
        "Locked": ", ".join(_LEVERS[name] for name in brief.locked),
        **{
            f"Limits on {_LEVERS[name]}": " to ".join(map(as_text, ends))
            for name, ends in brief.bounds
        },
        "Most ad spend in all": brief.budget,
        "Most campaigns": brief.max_campaigns,
        "Capacity may be": ", ".join(brief.staffing),
        "Room to follow, from Monday": brief.week,
        "Trials": brief.trials,
    }


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        more = ", …" if value[_MOST_ENTRIES:] else ""
        return ", ".join(map(as_text, value[:_MOST_ENTRIES])) + more
    if isinstance(value, str) or value is None:
        return value or ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return as_text(value)
    return "Yes" if value else "No"
