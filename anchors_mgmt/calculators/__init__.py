"""What prints calc_core's results."""
