"""Word of mouth, capacity and advertising: the model, its exact solver, and advice for a business.

The names below are the public interface. Submodules are internal and may change.
"""

from wom_core.analysis.feedback_rule import feedback_rule
from wom_core.analysis.grid import grid
from wom_core.analysis.sweeps import sweep
from wom_core.business.beliefs.from_answers import describe_business
from wom_core.business.beliefs.from_history import fit_history
from wom_core.business.planner.advise import advise
from wom_core.business.planner.stress_test import stress_test
from wom_core.business.planner.track import track
from wom_core.model.outcome import simulate
from wom_core.model.scenario import Scenario
from wom_core.paper.examples import examples
from wom_core.solver.simple_rule import simple_rule
from wom_core.solver.solve import solve
from wom_core.theory.balance import balance
from wom_core.theory.bands import state_bands

__version__ = "1.3.0"
__all__ = [
    "Scenario",
    "advise",
    "balance",
    "describe_business",
    "examples",
    "feedback_rule",
    "fit_history",
    "grid",
    "simple_rule",
    "simulate",
    "solve",
    "state_bands",
    "stress_test",
    "sweep",
    "track",
]
