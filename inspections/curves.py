"""What is shown of a test's readings, on screen and on paper."""

from datetime import date
from itertools import zip_longest
from typing import Any

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from calc_core.drawing import Drawing, Path
from calc_core.maintenance.curve_fit import CurveReading
from calc_core.text import Text
from inspections.assessment.wording import doubt_sentences
from inspections.engineering import curve_for
from inspections.karte import graded_test
from inspections.models import ForceTest
from inspections.raw_readings import RawReadings
from inspections.writes.force_tests import as_pairs, curve_of, free_stiffness


def curve_context(anchor: Anchor, makes: Makes, test: ForceTest) -> dict[str, Any]:
    is_multi_cycle = test.kind == ForceTest.Kind.MULTI_CYCLE
    analysis = None if is_multi_cycle else curve_for(anchor, makes, test)
    drawings = analysis.result.drawings if analysis and analysis.result else None
    curve = curve_of(test.readings, free_stiffness(anchor, makes)) if test.automatic else None
    force = graded_test(test, anchor, makes)
    raw = test.raw_readings
    return {
        "test": test,
        "raw": raw,
        "rows": list(zip_longest(test.readings, raw.readings if raw else [])),
        "jack_warnings": _jack_warnings(raw, test.inspection.inspected_on) if raw else [],
        "automatic": test.is_corrected
        and ForceTest(
            outcome=test.automatic["outcome"], liftoff_force_kn=test.automatic["force_kn"]
        ),
        "stage": force.stage,
        "questions": list(doubt_sentences(force.doubt.facts)) if force.doubt else [],
        "analysis": analysis,
        "drawings": drawings or [_bare_drawing(test, curve)],
        "doubts": curve.doubts if curve and not drawings else (),
    }


def _jack_warnings(raw: RawReadings, day: date) -> list[str]:
    age = raw.jack and raw.jack.age_warning(day)
    return [*raw.warnings(), *([age] if age else [])]


def _bare_drawing(test: ForceTest, curve: CurveReading | None) -> Drawing:
    """Without the ledger's sizes there are no control limits, but there is still a curve."""
    lines = [as_pairs(line) for line in test.lines.values()]
    if curve and not lines:
        lines = [line for line in (curve.first_line, curve.second_line) if line]
    readings = [(mm, kn) for kn, mm in as_pairs(test.readings)]
    return Drawing(
        title=Text("Load and displacement", "荷重・変位曲線"),
        x_title=Text("Displacement (mm)", "変位（mm）"),
        y_title=Text("Load (kN)", "荷重（kN）"),
        paths=[
            Path(points=readings, style="guide"),
            Path(points=readings, is_dotted=True, name=Text("Readings", "測定値")),
            *(Path(points=[(mm, kn) for kn, mm in line], style="second") for line in lines),
        ],
    )
