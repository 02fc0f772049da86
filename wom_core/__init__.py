"""Word of mouth, capacity and advertising: the model, its exact solver, and advice for a business.

The names below are the public interface. Submodules are internal and may change.
"""

from wom_core.advice.advise import advise
from wom_core.analysis.sweeps import sweep
from wom_core.business_stress import stress_test
from wom_core.fitting.described import describe_business
from wom_core.fitting.fitted import fit_history
from wom_core.outcome import simulate
from wom_core.risk.feedback import feedback_rule
from wom_core.scenario import Scenario
from wom_core.solver.batch import solve
from wom_core.theory.bands import state_bands
from wom_core.tracking.track import track

__version__ = "1.0.0"
__all__ = [
    "Scenario",
    "advise",
    "describe_business",
    "feedback_rule",
    "fit_history",
    "simulate",
    "solve",
    "state_bands",
    "stress_test",
    "sweep",
    "track",
]
