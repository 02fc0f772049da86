"""Beyond the paper: estimate the model from a firm's own history."""
