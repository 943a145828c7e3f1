from datetime import date

import pytest
from django.utils import timezone

from anchors_mgmt.register.writes.anchors import retire_anchor
from inspections.models import Closure
from inspections.planning.force_field import estimate
from inspections.writes.work import Closing, close_actions
from tests.estate import assessed
from tests.planning.faces import grid, marks, queries_of

EARLY, LATE = date(2020, 5, 1), date(2024, 5, 1)
ROW = [(1, column) for column in range(1, 21)]


def face(estate, **query):
    return estate.client("viewer").get(estate.site().get_absolute_url(), query)


def test_an_estimate_is_weighted_by_distance_and_stays_between_its_measurements():
    field = estimate(ROW, {(1, 5): 1.0, (1, 9): 1.4})
    near, far = ((6 - 1) / 1) ** 2, ((6 - 3) / 3) ** 2
    assert field[1, 5].value == pytest.approx(1.0)
    assert field[1, 6].value == pytest.approx((near * 1.0 + far * 1.4) / (near + far))
    assert field[1, 7].value == pytest.approx(1.2)
    patches = [value for each in field.values() for line in each.patches for value in line]
    assert 1.0 <= min(patches) < max(patches) <= 1.4


def test_a_cells_patches_run_from_its_top():
    column = [(row, 1) for row in (1, 2, 3)]
    top, *_, bottom = estimate(column, {(1, 1): 1.0, (3, 1): 2.0})[2, 1].patches
    assert top[0] > 1.5 > bottom[0]


@pytest.mark.parametrize(
    ("measured", "shaded"),
    [
        ([], []),
        ([10], []),
        ([9, 10], [7, 8, 9, 10, 11, 12]),
        ([5, 10], [5, 6, 7, 8, 9, 10]),
        ([5, 11], [6, 7, 9, 10]),
        ([5, 13], []),
    ],
)
def test_nothing_is_estimated_far_from_the_measurements(measured, shaded):
    field = estimate(ROW, {(1, column): 1.0 for column in measured})
    assert [column for _row, column in field] == shaded


def test_nothing_is_estimated_beside_a_test_that_gave_no_force():
    field = estimate(ROW, {(1, 5): 1.0, (1, 7): None, (1, 9): 1.0})
    assert [column for _row, column in field] == [4, 5, 9, 10]


def test_measured_and_estimated_forces_look_and_read_differently(estate):
    anchors = grid(estate, 1, 12)
    estate.inspect(anchors["1-1"], LATE, force=400)
    estate.inspect(anchors["1-3"], LATE, force=520)
    response = face(estate, by="ratio")
    shown = {number: (mark.style, mark.text) for number, mark in marks(response).items()}
    assert [shown[number] for number in ("1-1", "1-2", "1-3", "1-6")] == [
        ("solid", "1.00"),
        ("estimate", "(1.1)"),
        ("solid", "1.30"),
        ("", ""),
    ]
    assert "1-2 Estimated, not measured" in response.text
    assert 'class="shading"' in response.text
    assert assessed(anchors["1-2"]).condition == "unknown"


def test_retensioning_one_anchor_does_not_relieve_its_neighbours(estate):
    anchors = grid(estate, 1, 3)
    for number in ("1-1", "1-3"):
        estate.inspect(anchors[number], EARLY, force=520)
        estate.work(anchors[number], LATE, "reduce_force", force_after_kn=440)
    texts = [mark.text for mark in marks(face(estate, by="ratio")).values()]
    assert texts == ["1.10", "(1.3)", "1.10"]


@pytest.mark.parametrize(
    ("day", "styles"),
    [
        (date(2019, 4, 30), ["dashed", "", "solid"]),
        (date(2019, 5, 1), ["dashed", "", "solid"]),
        (date(2019, 5, 2), ["solid", "estimate", "solid"]),
    ],
)
def test_a_test_five_years_older_than_the_latest_feeds_no_estimate(estate, day, styles):
    anchors = grid(estate, 1, 3)
    estate.inspect(anchors["1-1"], day, force=440)
    estate.inspect(anchors["1-3"], LATE, force=440)
    assert [mark.style for mark in marks(face(estate, by="ratio")).values()] == styles


def test_a_date_shows_each_anchor_as_it_stood(estate):
    anchor = estate.anchor("1")
    retire_anchor(estate.actor, estate.anchor("gone"), LATE, "Replaced")
    estate.anchor("new", installed_on=LATE)
    estate.inspect(anchor, EARLY, force=520)
    estate.work(anchor, LATE, "reduce_force", force_after_kn=440)
    estate.inspect(anchor, date(2022, 1, 1), "tendon:broken", draft=True)

    def on(day):
        return {name: mark.condition for name, mark in marks(face(estate, on=day)).items()}

    assert on("2020-04-30") == {"1": "unknown", "gone": "unknown"}
    assert on(EARLY) == on("2024-04-30") == {"1": "action", "gone": "unknown"}
    assert on(LATE) == on("") == {"1": "sound", "new": "unknown"}
    assert marks(face(estate, on=EARLY, by="stage"))["1"].text == "III"
    assert face(estate).context["face_days"] == [LATE, EARLY]
    assert "No anchor was in service" in face(estate, on="2000-01-01").text


def test_a_date_counts_the_slope_check_of_that_day(estate):
    anchors = grid(estate, 2, 1, inclination_deg=30, slip_angle_deg=20)
    estate.site(allowable_displacement_mm=10)
    stored = []
    for day, force in ((EARLY, 100), (LATE, 399)):
        estate.inspect(anchors["1-1"], day, force=force)
        stored.append(assessed(anchors["1-1"]).condition)
    shown = [marks(face(estate, on=day))["1-1"].condition for day in (EARLY, LATE)]
    assert shown == stored == ["action", "monitor"]


def test_a_closure_counts_from_its_own_day(estate):
    anchor = estate.anchor()
    estate.inspect(anchor, EARLY, "cap:broken")
    reason = assessed(anchor).reasons[0]
    closings = [Closing(anchor, reason["key"], action) for action in reason["actions"]]
    close_actions(estate.actor, closings, "Repaired long ago")
    Closure.objects.update(closed_on=LATE)
    days = ("2024-04-30", LATE, timezone.localdate())
    conditions = [marks(face(estate, on=day))["1"].condition for day in days]
    assert conditions == ["action", "sound", "sound"]


@pytest.mark.parametrize(
    ("text", "cause"), [("May", "Write the date"), ("9999-01-01", "in the future")]
)
def test_a_bad_date_is_named_and_the_map_is_todays(estate, text, cause):
    estate.inspect(estate.anchor(), EARLY, "none")
    response = face(estate, on=text)
    assert cause in response.text
    assert marks(response)["1"].condition == "sound"


def test_the_change_is_in_percent_of_the_force_before(estate):
    forces = {
        "a": 360,
        "b": 360.1,
        "c": 380,
        "d": 380.1,
        "e": 419.9,
        "f": 420,
        "g": 439.9,
        "h": 440,
    }
    for number, force in forces.items():
        anchor = estate.anchor(number)
        estate.inspect(anchor, EARLY, force=400)
        estate.inspect(anchor, LATE, force=force)
    response = face(estate, by="change")
    shades = [mark.fill for mark in response.context["face"].legend]
    shown = [(mark.text, shades.index(mark.fill)) for mark in marks(response).values()]
    texts = ["−10%", "−9%", "−5%", "−4%", "+4%", "+5%", "+9%", "+10%"]
    assert shown == list(zip(texts, [0, 1, 1, 2, 2, 3, 3, 4], strict=True))
    assert marks(face(estate, by="change", on=EARLY))["a"].meaning == "No earlier force"


def test_a_retensioning_is_no_change_and_a_failed_test_no_figure(estate):
    eased, eased_since, slipped, slack = map(estate.anchor, "abcd")
    estate.anchor("e")
    for anchor in (eased, eased_since, slipped):
        estate.inspect(anchor, EARLY, force=500)
    estate.inspect(slack, EARLY, force=0)
    estate.work(eased, date(2021, 1, 1), "reduce_force", force_after_kn=400)
    for anchor, force in ((eased, 440), (eased_since, 520), (slack, 100)):
        estate.inspect(anchor, LATE, force=force)
    estate.work(eased_since, LATE, "reduce_force", force_after_kn=400)
    estate.inspect(slipped, LATE, test={"outcome": "slipped", "highest_load_kn": 300})
    texts = [mark.text for mark in marks(face(estate, by="change")).values()]
    assert texts == ["+10%", "+4%", "?", "?", ""]


def test_the_maps_queries_do_not_grow_with_the_anchors(estate):
    client, counts = estate.client("viewer"), []
    for name, columns in (("Small", 1), ("Large", 4)):
        site = estate.site(name)
        for anchor in grid(estate, 1, columns, site).values():
            estate.inspect(anchor, EARLY, force=450)
        url = f"{site.get_absolute_url()}?on={LATE}"
        counts.append([queries_of(client, f"{url}&by={by}") for by in ("ratio", "change")])
    assert counts[0] == counts[1]
