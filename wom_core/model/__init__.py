"""The paper's model: its parameters, a scenario, the period step, plans and their outcomes."""
