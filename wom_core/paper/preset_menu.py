"""Every preset that the dashboard offers: the illustrations, then the paper's experiments."""

from wom_core.paper.experiments import cycling_example, experiments
from wom_core.presets import ILLUSTRATIONS

PRESETS = {
    **ILLUSTRATIONS,
    "Paper: cycling example": cycling_example(),
    **{f"Paper: {e.title.lower()}": e.scenario(e.example) for e in experiments().values()},
}
