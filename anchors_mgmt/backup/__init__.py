"""The whole store in one file, and back. docs/backup.md describes the format.

Saving and restoring import no model: tables are read and written as the recorded migrations
left them.
"""
