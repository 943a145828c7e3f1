"""The `karte` command. What is not one of ours goes to Django: `karte check`, `karte migrate`."""

import argparse
import codecs
import io
import os
import sys
import unicodedata
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

COMMANDS = {
    "serve": "run the web server, the worker and the scheduler",
    "import": "read sites, anchors, findings, forces or load cells from a file",
    "export": "write any list to a file",
    "report": "write a site's inspection report as a PDF, or fill an Excel form",
    "remind": "run one reminder sweep and deliver its mail",
    "reassess": "assess every anchor again, with any running workers",
    "calc": "run a calculation, or list them",
    "adduser": "add a member",
    "backup": "write the database and the media to one file",
    "restore": "read a backup into an empty store",
}
_MODULES = {"import": "import_"}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(1, f"{self.format_usage()}{self.prog}: {message}\n")


def main(arguments: Sequence[str] | None = None) -> int:
    name, *rest = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "anchors_mgmt.config.settings")
    _print_in_any_encoding()
    if name in ("-h", "--help"):
        print(_overview())
        return 0
    if name == "--version":
        print(version("anchor-karte"))
        return 0
    try:
        return _run(name, rest) if name in COMMANDS else _run_in_django(name, rest)
    except BrokenPipeError:
        # The reader has had enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        print(f"karte: {place}{error.strerror or error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("karte: interrupted", file=sys.stderr)
    return 1


def _print_in_any_encoding() -> None:
    """Japanese Windows gives a pipe or a file CP932, which lacks ², · and some letters of names."""
    codecs.register_error("karte-nearest", _nearest_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="karte-nearest")


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFKC", error.object[error.start : error.end])
    text = text.translate(str.maketrans("·–—", "/--"))
    return text.encode("ascii", "backslashreplace").decode(), error.end


def _overview() -> str:
    lines = (f"  {name:<9} {summary}" for name, summary in COMMANDS.items())
    ending = "\n`karte COMMAND --help` says more. `karte help` lists Django's own commands."
    return "\n".join(["usage: karte COMMAND …\n", *lines, ending])


def _run(name: str, arguments: list[str]) -> int:
    if name != "calc":
        import_module("django").setup()
    module = import_module(f"anchors_mgmt.config.commands.{_MODULES.get(name, name)}")
    parser = Parser(prog=f"karte {name}", description=COMMANDS[name])
    module.add_arguments(parser)
    return module.run(parser.parse_args(arguments)) or 0


def _run_in_django(name: str, arguments: list[str]) -> int:
    from django.core.management import execute_from_command_line

    execute_from_command_line(["karte", name, *arguments])
    return 0
