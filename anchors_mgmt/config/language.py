import os


def terminal_language() -> str:
    """The language of a command's messages, from the usual locale variables."""
    names = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    chosen = next(filter(None, map(os.environ.get, names)), "")
    return "ja" if chosen.startswith("ja") else "en"
