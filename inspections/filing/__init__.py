"""The report of each inspection: written, approved, and issued once."""
