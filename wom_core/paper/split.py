"""How much of the study's value of information is foresight, and how much word of mouth."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from wom_core.paper.comparisons import can_bind
from wom_core.paper.design import Mode
from wom_core.paper.findings import Estimate, Resampled, estimate

NOTABLE = 1  # point of VoI
GROUPS = {
    "variable": "Variable capacity",
    "constant": "Constant capacity",
    "can_fill": "Constant, and demand can fill it",
}


class Split(NamedTuple):
    """Among the instances in which the aware firm profits."""

    foresight: Estimate  # the mean, in points of VoI
    word_of_mouth: Estimate
    word_of_mouth_share: Estimate  # per cent of the mean VoI
    word_of_mouth_leads: Estimate  # per cent of the instances with a VoI above NOTABLE


def splits(data: Mapping[Mode, Resampled]) -> dict[str, Split]:
    """For each of GROUPS."""
    variable, constant = data["variable"], data["constant"]
    return {
        "variable": _split(variable, variable.operates),
        "constant": _split(constant, constant.operates),
        "can_fill": _split(constant, constant.operates & can_bind(constant.rows)),
    }


def _split(data: Resampled, where: pd.Series) -> Split:
    foresight, word_of_mouth = data.rows["foresight_percent"], data.rows["word_of_mouth_percent"]
    voi, part = data.mean(data.voi, where), data.mean(word_of_mouth, where)
    return Split(
        estimate(data.mean(foresight, where)),
        estimate(part),
        estimate(100 * part / np.where(voi > 0, voi, np.nan)),
        estimate(100 * data.mean(word_of_mouth > foresight, where & (data.voi > NOTABLE))),
    )
