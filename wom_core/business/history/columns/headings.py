"""What a column's heading says about its role."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from wom_core.business.history.dates.parse_dates import plain, unit_in
from wom_core.business.history.read_options import ROLES
from wom_core.errors import quoted

# How well a heading fits its role. A column of the last rank is never taken without asking.
EXACT, CLEAR, LOOSE, PARTIAL = range(4)

ADS = r"ads?|advert\w*|adwords|marketing|media|promo\w*|werbung|pub+lici\w+|re[ck]lam[ey]?|anuncios"
CHANNELS = (
    r"tv|television|radio|print|press|newspaper|ooh|outdoor|billboards?|flyers?|leaflets?|search|"
    r"sem|ppc|social|display|video|google|bing|facebook|meta|instagram|tiktok|youtube|linkedin|"
    r"affiliates?|influencers?"
)
SEARCH = r"search|sem|sea|ppc|cpc|clicks?|keywords?|adwords|google|bing|shopping|affiliates?"
DONE = (
    r"served|answered|delivered|fulfill?ed|filled|handled|completed|accepted|shipped|sold|seated|"
    r"performed|attended|geliefert|bedient|servis|servies|atendid[oa]s?|servit[ei]"
)
LOST = (
    r"lost|loss|abandon\w*|missed|unserved|unmet|unanswered|unful\w+|reject\w*|refus\w+|declined|"
    rf"dropped|turned away|turn ?aways?|not ({DONE})|verloren|abgelehnt|perdu\w*|"
    r"perdid\w+"
)
CANCELLED = (
    r"cancel\w*|no ?shows?|noshowed|refund\w*|void\w*|return(s|ed)|dna|storn\w+|annul\w+|anulad\w+"
)
FULL = (
    r"turned away|turn ?aways?|sold out|out of stock|stock ?outs?|(fully|over) ?book\w+|^full$|"
    r"(was|were|are|too|house|class|restaurant) full|capacity|wait ?list\w*|waiting list|"
    r"no (cars?|cabs?|drivers?|rooms?|tables?|slots?|space|seats?|beds?|staff|stock|availability)|"
    r"too busy|ausgebucht|complet"
)
NO_ROOM = (
    rf"{FULL}|unavailable|not available|busy|abandon\w*|missed|unanswered|(no|not) answer\w*|"
    r"voicemail|walk(ed)? ?(out|away)s?"
)
# What a log calls one of its events, and what the reading then calls several.
_NOUNS = {
    "tickets": r"ticket|transaction|receipt|check(?! (in|out))|bill|basket|bon|beleg|scontrino",
    "orders": r"order|bestellung|commande|pedido|ordine",
    "bookings": r"booking|reservation|buchung|reserva|prenotazione",
    **{f"{word}s": word for word in ("appointment", "invoice", "call", "request", "trip", "ride")},
    **{f"{word}s": word for word in ("visit", "job", "sale", "purchase")},
    "enquiries": r"[ei]nquiry",
}
_IMPLIED = {
    "orders": r"lineitem|billing|shipping|financial",
    "bookings": r"arrival|check in|service|guests?|client|party|invitee|covers",
}
EVENTS = "|".join(_NOUNS.values())
# Those who are counted only once they have got in.
SALES = (
    r"orders|tickets|transactions|receipts|checks|covers|purchases|conversions|sold|customers|"
    r"guests|scontrini|bestellungen|commandes|pedidos"
)
NOT_FROM_ADS = r"demand|requests|bookings|orders|customers|tickets|transactions|quotes"
_SHARE = r"rate|ratio|percent\w*|pct|pc|share|quote|taux"
_SECOND_BEST = r"transactions|receipts|checks|guests|footfall|scontrini|kunden|buchungen|reservas"
_COUNTED = (
    r"order(s|ed)?|calls|bookings|reservations|visits|visitors|quotes|leads|tickets|customers|"
    r"rides|trips|operations|appointments|patients|contacts|applications|bestellungen|commandes|"
    rf"pedidos|{_SECOND_BEST}"
)
_ASKED = (
    r"demand[ea]?s?|request(s|ed)?|incoming|offered|inbound|arrivals|[ei]nquiries|received|"
    r"anfragen|nachfrage|richieste|solicitudes"
)
_PLAIN = (
    r"total|all|our|own|the|of|per|number|no|num|nr|n|count|weekly|daily|monthly|week|day|month|"
    r"to|date|cumulative|cum|ytd|running|planned|actual|avg|average|mean|unit|eur|usd|gbp"
)
_SOMEONE_ELSES = (
    r"competit\w+|rivals?|comp|industry|market|benchmark|forecast\w*|target|goal|expected|"
    r"predicted|previous|prev|prior|last|ly|py|lag\w*|outbound|outgoing|yoy|change|growth|"
    r"(special|extra|additional|dietary) requests?"
)
_NOT_ADS = (
    r"food|staff|labou?r|wages?|payroll|rent|stock|supplies|customers?|guests?|head|covers?|avg|"
    r"average|per(?! (day|week|month))|impressions|clicks|views|grps?|reach|cpc|cpm|roi|roas|i|p|"
    r"reputation"
)
_SITES = (
    r"sites?|stores?|shops?|branch|location\w*|outlet|venue|restaurant|hospital|region|city|"
    r"centre|center|depot|filiale|standort|queue|team|contract"
)
_TIMES = (
    r"date\w*|period\w*|week|wk|month|day|quarter|year|hour|time\w*|datum|fecha|data|woche|kw|"
    r"monat|mois|mes|semaine|semana|jahr|annee|fy|ds"
)
_MEASURES = (
    rf"{_SHARE}|speed|duration|wait\w*|costs?|value|id|ref|code|score|level|(talk|hold) time"
)
OF_ADS = r"impr|impres+i\w+|clicks|klicks|clics|cpc|cpm|ctr|ad (set|group|name)"
RUNNING = r"cumul\w*|cum|running|ytd|mtd|to date|so far|kumuliert"
_A_PART = re.compile(r"\b(within|under|over|after|before|sla|reasons?|by|first|late|on time)\b")
_A_WAIT = re.compile(r"\d\s?(s|secs?|seconds|mins?|minutes)(?![a-z])|[<>]", re.I)

# The first pattern that a heading's words match gives its role. None marks look-alikes.
_PATTERNS: tuple[tuple[str | None, int, str], ...] = (
    (None, 0, _SOMEONE_ELSES),
    (
        "status",
        CLEAR,
        r"status|outcome|result$|disposition|statut|estado|stato|situacao|attendance$",
    ),
    ("served", CLEAR, rf"(not|non) ({CANCELLED})"),
    ("cancelled", CLEAR, rf"^(?!.*\b({FULL}|fees?|value|amount|id|date|at)\b).*({CANCELLED})"),
    ("loss_rate", CLEAR, rf"({LOST}) ({_SHARE})|({_SHARE}) (\w+ ){{0,2}}({LOST})"),
    (
        "fill_rate",
        CLEAR,
        rf"(fill|answer|fulfill?ment|delivery|service|completion|{DONE}) ?({_SHARE})",
    ),
    ("fill_rate", CLEAR, rf"({_SHARE}) (\w+ ){{0,2}}({DONE})|fill$"),
    ("ad_level", CLEAR, rf"({ADS}) ?(level|intensity|effort)"),
    ("price", CLEAR, r"prices?|fare|preis|prix|precio|prezzo|prijs"),
    (
        "ad_spend",
        CLEAR,
        rf"(ad)?spen[dt]\w*|werbe\w+|({ADS}|{CHANNELS}|campaigns?) (costs?|expens\w+|s$)",
    ),
    ("ad_spend", LOOSE, rf"({ADS}|{CHANNELS}|campaigns?) budget"),
    (None, 0, _MEASURES),
    ("lost", CLEAR, rf"{LOST}|sold out|walk ?(out|away)s"),
    ("served", CLEAR, rf"{DONE}|deliveries|covers"),
    ("served", LOOSE, r"sales"),
    ("capacity", CLEAR, r"capacity|slots|seats|kapazitat|capacite|capacidad"),
    ("demand", CLEAR, rf"({_ASKED})(?! (date|time))"),
    ("demand", LOOSE, rf"({_COUNTED})(?! (date|time))"),
    (None, 0, r"(revenue|turnover|umsatz) per"),
    ("demand", PARTIAL, r"conversions?|purchases?|results|quantity|qty|units|^count$"),
    ("demand", PARTIAL, r"revenue|turnover|umsatz"),
    ("ad_spend", CLEAR, rf"^(?!(n|no|num|number|count|utm|id|is) ).*({ADS})$"),
    ("ad_spend", CLEAR, rf"^(?=.*\b({ADS}|{CHANNELS})\b)(({ADS}|{CHANNELS}|{_PLAIN})( |$))+$"),
    ("ad_spend", LOOSE, r"budget"),
    ("site_column", CLEAR, _SITES),
    ("period", CLEAR, _TIMES),
)


class Meaning(NamedTuple):
    role: str
    rank: int


@lru_cache(4096)
def words_of(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]).replace("%", " percent ")
    return " ".join(re.findall(r"[a-z]+", plain(spaced)))


def says(heading: str, pattern: str) -> bool:
    return bool(re.search(rf"\b({pattern})\b", words_of(heading)))


@lru_cache(4096)
def meaning_of(heading: str) -> Meaning | None:
    words = words_of(heading)
    role, rank = next(((r, rank) for r, rank, p in _PATTERNS if says(heading, p)), (None, 0))
    if says(heading.replace("#", " no"), rf"({EVENTS}) (no|nr|num|number|amount|total amount)$"):
        return None
    is_paid = says(heading, r"(cpc|clicks) (spen[dt]|costs?)$")
    if role is None or (role == "ad_spend" and says(heading, _NOT_ADS) and not is_paid):
        return None
    if role in ("served", "lost", "cancelled", "fill_rate", "loss_rate", "capacity", "demand"):
        if _A_PART.search(words) or _A_WAIT.search(heading[:100]):
            return Meaning(role, PARTIAL)
        if role == "demand" and not re.sub(rf"\b({_COUNTED}|{_PLAIN})\b| ", "", words):
            rank = LOOSE if says(heading, _SECOND_BEST) else CLEAR  # not "Phone orders"
    if says(heading, RUNNING):  # a column of each period's own figures is better
        rank = max(rank, LOOSE)
    is_exact = words.replace(" ", "_") == role and role in ROLES and role != "ad_spend"
    return Meaning(role, EXACT if is_exact else rank)


def is_no_count(heading: str) -> bool:
    """Whether it says that its figures are not the firm's own customers."""
    others = r"reach|views|sessions|discounts?|tax\w*|tips?|fees?|temp\w*|rain\w*|roas|"
    others += r"hum\w*|wind\w*|weather\w*"
    return says(heading, f"(?!^value$)({_SOMEONE_ELSES}|{_MEASURES}|{OF_ADS}|{others})")


def count_known(headings: Sequence[str]) -> int:
    worded = (heading[:100] for heading in headings if not heading.replace(".", "").isdigit())
    return len({meaning.role for heading in worded if (meaning := meaning_of(heading))})


def unit_of(heading: str) -> str:
    """The unit that a heading names, as "Week starting" does."""
    return unit_in([word for word in words_of(heading).split() if len(word) > 1])


def names_money(heading: str) -> bool:
    """A bare "Facebook" or "Promo" may as well head clicks or a code."""
    return says(heading, r"\w*(spen[dt]|costs?|kosten|expens|budget)\w*|s$")


def names_a_channel(heading: str) -> bool:
    """Or else it could be the total of the others."""
    return bool(re.sub(rf"\b({ADS}|(ad)?spen[dt]\w*|costs?|{_PLAIN})\b| ", "", words_of(heading)))


def event_noun(headings: Sequence[str]) -> str:
    """The plural of the first event that one of these headings names, as "Order date" does."""
    named = (noun for h in headings for noun, words in _NOUNS.items() if says(h, words))
    implied = (noun for noun, words in _IMPLIED.items() if any(says(h, words) for h in headings))
    return next(named, "") or next(implied, "")


def counted_noun(heading: str) -> str:
    """What a column counts, to follow a number."""
    found = re.findall(rf"\b({_COUNTED}|{SALES}|requests|[ei]nquiries)\b", words_of(heading))
    plurals = [word for word, *_ in found if word.endswith(("s", "i", "en"))]
    asked = "requests" if says(heading, _ASKED) else f"in {quoted(heading)}"
    named = [noun for noun, words in _NOUNS.items() if says(heading, words)]
    return [*plurals, *named, asked][0]
