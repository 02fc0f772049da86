"""Word of mouth, capacity and advertising: the model and its exact solver.

The names below are the public interface. Submodules are internal and may change.
"""

from wom_core.analysis.sweeps import sweep
from wom_core.outcome import simulate
from wom_core.risk.feedback import feedback_rule
from wom_core.scenario import Scenario
from wom_core.solver.batch import solve
from wom_core.theory.bands import state_bands

__version__ = "1.0.0"
__all__ = ["Scenario", "feedback_rule", "simulate", "solve", "state_bands", "sweep"]
