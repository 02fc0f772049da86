"""Every preset that the dashboard offers: the illustrations, then the paper's experiments."""

from wom_core.model.presets import ILLUSTRATIONS
from wom_core.paper.experiments import cycling_example, experiments

PRESETS = {
    **ILLUSTRATIONS,
    "Paper: cycling example": cycling_example(),
    **{f"Paper: {e.title.lower()}": e.scenario(e.example) for e in experiments().values()},
}
