"""Each command has `add_arguments(parser)` and `run(options)`."""
