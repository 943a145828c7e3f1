"""What a study says, as sections that its page and its PDF both print."""
