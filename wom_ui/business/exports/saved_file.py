"""The business as a file to keep."""

import re
from datetime import date

from wom_core.business.record import Business
from wom_ui.shell import my_business, saving


def file_name(business: Business, ending: str) -> str:
    name = "-".join(re.findall(r"[^\W_]+", re.sub("['’]", "", business.name.lower())))[:60]
    return f"{name or 'my-business'}-{date.today()}{ending}"


def save_button(business: Business, label: str = "Save my business") -> None:
    def filed() -> None:
        my_business.held().filed = len(business.actuals)

    saving.save_button(business, label, file_name(business, ".json"), filed)
