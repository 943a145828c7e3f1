"""Made-up histories that were once judged wrongly, imported as an owner would."""

from pathlib import Path

import pytest

from anchors_mgmt.register.models import Site
from inspections.assessment.slope import column_checks
from inspections.exchange.kinds import EXPORTS, import_file
from inspections.models import ForceTest
from tests.inspections.histories import TODAY

CASES = Path(__file__).parent.parent / "cases" / "histories"
SLACK = {"displacement_check", "increase_force"}
REVIEW = {"review", "force_test"}
# The condition, actions and millimetres of each anchor in service, and the site's condition.
EXPECTED = {
    "slack_then_cell_overload": (
        "urgent",
        {"release_force", "force_test", "investigate_cause", "displacement_check"},
        None,
    ),
    "slack_then_no_liftoff": ("monitor", {"force_test", "investigate_cause"}, None),
    "slack_and_broken": ("urgent", {"secure_site", "renew_anchor"}, None),
    # To 1.2 T_d = 300 kN, well under P_M, at 690.9 mm² × 0.195 / 9 m.
    "target_over_jack_limit": ("monitor", {"displacement_check"}, 5.3),
    "retired_unreplaced": ("sound", set(), None),
    # To 448.1 kN at 8.554 kN/mm.
    "retired_beside_slack": ("action", SLACK, 9.1),
    "slack_without_angle": ("action", SLACK | {"capacity_test"}, None),
    "slack_with_two_design_forces": ("action", SLACK | {"capacity_test"}, None),
    "loose_plate": ("action", {"force_test"}, None),
    "force_gained": ("monitor", {"investigate_cause"}, None),
    "force_lost": ("monitor", {"investigate_cause"}, None),
    "cell_step": ("monitor", {"investigate_cause"}, None),
    "cell_ratchet": ("monitor", {"investigate_cause"}, None),
    "cell_season": ("sound", set(), None),
    # 9,999 is a logger's mark for no reading, and the import says so.
    "cell_spike": ("sound", set(), None),
    "tonnes_typed_as_kn": ("monitor", {"review"}, None),
    "tenfold_force": ("unknown", set(), None),
    "doubtful_curve": ("monitor", REVIEW, None),
    "gradual_pullout": ("monitor", REVIEW | {"displacement_check"}, None),
}


@pytest.fixture
def load(estate, set_today):
    set_today(TODAY.replace(day=31))

    def load_case(name):
        files = (CASES / name / f"{kind}.csv" for kind in EXPORTS)
        ordered = sorted(filter(Path.exists, files))
        reports = [import_file(estate.actor, path.stem, path.read_bytes()) for path in ordered]
        return [problem.message for report in reports for problem in report.problems]

    return load_case


@pytest.mark.parametrize("name", sorted(path.name for path in CASES.iterdir()))
def test_a_history_gives_its_right_result(estate, load, name):
    problems = load(name)
    assert bool(problems) == (name == "tenfold_force")
    condition, actions, travel_mm = EXPECTED[name]
    in_service = [anchor for anchor in estate.export() if not anchor["retired_on"]]
    assert in_service
    for anchor in in_service:
        assert (anchor["condition"], set(anchor["actions"])) == (condition, actions)
        assert anchor["retension_mm"] == (travel_mm and pytest.approx(travel_mm, abs=0.06))
    [site] = EXPORTS["sites"].rows(Site.objects.all(), False)
    has_gaps = name.startswith("retired")
    all_slack = name in ("slack_with_two_design_forces", "slack_without_angle")
    assert (site["condition"], site["reasons"]) == (
        ("action", ["gap"]) if has_gaps else (condition, ["losing_force"] * all_slack)
    )


def test_the_tenfold_force_is_refused_for_its_unit_or_spec(load):
    [problem] = load("tenfold_force")
    assert "Check the unit and the anchor's spec" in problem
    assert not ForceTest.objects.exists()


def test_the_check_runs_on_two_design_forces(load):
    load("slack_with_two_design_forces")
    assert [check.verdict for check in column_checks([Site.objects.get().pk])] == ["fails"]
