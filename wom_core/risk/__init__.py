"""Beyond the paper: what happens when the inputs are not known exactly."""
