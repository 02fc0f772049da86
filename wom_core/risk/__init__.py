"""What happens when the inputs are not known exactly."""
