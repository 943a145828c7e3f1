"""Anchors from a slope's design, and the tests and lock-off of their construction."""
