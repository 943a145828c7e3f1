import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def test_the_reference_is_up_to_date():
    script = runpy.run_path(str(ROOT / "scripts" / "reference.py"))
    is_current = script["PAGE"].read_text(encoding="utf-8") == script["reference"]()
    assert is_current, "Run python scripts/reference.py"


def test_the_manuals_python_runs_and_gives_what_it_says():
    page, names = (ROOT / "docs" / "calculations.md").read_text(encoding="utf-8"), {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.S)), names)
    assert names["result"].travel_mm == pytest.approx(6.819, abs=1e-3)
    assert names["refused"] == "concrete_mpa"
    assert names["PRESSURE"].run({"wind_m_s": 50}).pressure_pa == pytest.approx(1537.5)
