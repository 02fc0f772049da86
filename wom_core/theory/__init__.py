"""The paper's structure: states, thresholds and propositions."""
