"""From an anchor's records to its condition. docs/rules.md states the rules in words."""
