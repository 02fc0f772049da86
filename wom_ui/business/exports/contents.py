"""What the report and the workbook are made from."""

from dataclasses import dataclass

from wom_core.business.advice.advise import Advice
from wom_core.business.advice.plain_scenario.evaluation import Prospect
from wom_core.business.record import Business
from wom_core.model.outcome import Result


@dataclass(frozen=True)
class Contents:
    business: Business
    link: str
    result: Result
    advice: Advice | None
    options: dict[str, Prospect]
    refusal: str = ""  # why there is no advice
    with_exact_plan: bool = True  # in the report; beside advice for a boss it would only compete
