"""A tour of the paper's propositions, each with an example and a counterexample."""
