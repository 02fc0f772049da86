"""The paper's experiments and its study, recomputed."""
