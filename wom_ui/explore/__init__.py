"""Plan, States, Sensitivity and Model."""
