"""Needs no database, and loads Django only to print a sheet."""

import argparse
import codecs
import json
import sys
from pathlib import Path
from typing import Any

from anchors_mgmt.config.language import terminal_language
from calc_core.catalogue import CATALOGUE, find
from calc_core.declaration import Calculation, CalculationError
from calc_core.text import Text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", help="without it, the list")
    parser.add_argument("file", nargs="?", help="a JSON object or array; - for standard input")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="also write the sheet")
    parser.add_argument("--lang", choices=["ja", "en"], default="ja", help="of the sheet")
    parser.add_argument("--example", action="store_true", help="print an input to start from")


def run(options: argparse.Namespace) -> int:
    language = terminal_language()
    if options.name is None:
        for each in CATALOGUE.values():
            print(f"{each.name:<26}{each.title.in_language(language)} ({each.clause})")
        return 0
    try:
        calculation = find(options.name)
        output = calculation.example if options.example else _answer(calculation, options)
        if options.example and options.pdf:
            options.pdf.write_bytes(_sheets(calculation, [output], options.lang))
    except CalculationError as error:
        print(error.in_language(language), file=sys.stderr)
        return 1
    # Escaped, it is the same JSON in any encoding.
    is_utf8 = codecs.lookup(sys.stdout.encoding or "utf-8").name == "utf-8"
    print(json.dumps(output, ensure_ascii=not is_utf8, indent=1))
    return 0


def _answer(calculation: Calculation, options: argparse.Namespace) -> Any:
    given = _read(options.file)
    cases = given if isinstance(given, list) else [given]
    results = []
    for index, case in enumerate(cases):
        try:
            results.append(calculation.run(case).model_dump(mode="json"))
        except CalculationError as error:
            place = f"[{index}]." if cases is given else ""
            raise CalculationError(*((place + name, why) for name, why in error.problems)) from None
    if options.pdf:
        options.pdf.write_bytes(_sheets(calculation, cases, options.lang))
    return results if cases is given else results[0]


def _read(file: str | None) -> Any:
    if file is None:
        cause = Text(
            "Name a JSON file, or - for standard input", "JSONファイル名か - を指定してください"
        )
        raise CalculationError(("FILE", cause))
    try:
        return json.loads(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
    except (ValueError, RecursionError) as error:
        cause = Text("Not valid JSON: {error}", "JSONとして読めません: {error}")
        raise CalculationError((file, cause.format(error=error))) from None


def _sheets(calculation: Calculation, cases: list[Any], language: str) -> bytes:
    import django
    from django.utils import translation

    django.setup()
    from anchors_mgmt.calculators.sheets import printout_of, sheets_pdf
    from anchors_mgmt.refusal import Refusal

    with translation.override(language):
        try:
            return sheets_pdf([printout_of(calculation, case) for case in cases])
        except Refusal as refusal:
            raise CalculationError(("--pdf", Text(str(refusal), str(refusal)))) from None
