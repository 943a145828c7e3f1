"""The whole store in one file, and back. docs/backup.md describes the format.

Nothing here imports a model: tables are read and written as the recorded migrations left them.
"""
