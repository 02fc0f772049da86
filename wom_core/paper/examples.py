"""Every preset that the dashboard offers: the illustrations, then the paper's experiments."""

from types import MappingProxyType

from wom_core.model.presets import ILLUSTRATIONS
from wom_core.paper.experiments import cycling_example, experiments

PRESETS = {
    **ILLUSTRATIONS,
    "Paper: cycling example": cycling_example(),
    **{f"Paper: {e.title.lower()}": e.scenario(e.example) for e in experiments().values()},
}
examples = MappingProxyType(
    {name.removesuffix(" (illustration)").lower(): preset for name, preset in PRESETS.items()}
)
