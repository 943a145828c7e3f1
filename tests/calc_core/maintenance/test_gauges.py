import pytest

from calc_core.maintenance.gauges import Coefficients, Raw, cell_force, is_new_origin


def named(*values):
    return dict(zip("abcdef", values, strict=False))


def raw(*values, **more):
    return Raw(named(*values), **more)


# Geokon, Model 4900 manual, appendix D. Its factor is in tons, and so are these forces.
GEOKON = Coefficients("digits", named(7318, 7363, 7247, 7448, 7222, 7191), -0.2439)
JUNE, JULY = raw(6485, 6363, 6220, 6618, 6362, 6331), raw(6202, 6034, None, 6324, 6075, 6058)
# Each gauge reads in kN.
PLAIN = Coefficients("strain", named(0, 0, 0, 0), 1)
EVEN = raw(400, 400, 400, 400)


def test_a_dead_gauge_is_allowed_for_as_in_the_manual():
    # The print has 220.2 and 293.8, though its own (7298 − 6396) × 0.2439 is 220.0.
    assert cell_force(JUNE, GEOKON).force_kn == pytest.approx(220.2, rel=0.0015)
    july = cell_force(JULY, GEOKON, JUNE)
    assert july.force_kn == pytest.approx(293.8, rel=0.0015)
    assert july[1:] == (None, "dead", ("c",), False)


def test_with_no_sound_reading_before_the_range_holds_the_manuals_force():
    july = cell_force(JULY, GEOKON)
    assert july.force_kn == pytest.approx((7308.4 - 6138.6) * 0.2439)
    assert july.range_kn[0] < 293.8 < july.range_kn[1]


@pytest.mark.parametrize(("unit", "zero"), [("hertz", 3000), ("digits", 9000)])
def test_hertz_are_squared_into_digits(unit, zero):
    coefficients = Coefficients(unit, named(zero), -0.2)
    assert cell_force(raw(2500, unit="hertz"), coefficients).force_kn == 0.2 * (9000 - 6250)


@pytest.mark.parametrize(
    ("reading", "fault"),
    [
        (raw(0, None, -5, 0, 0, 0), "no_gauge"),
        (JUNE._replace(unit="strain"), "uncalibrated"),
        (Raw(JUNE.values | {"g": 6000}), "uncalibrated"),
    ],
)
def test_what_does_not_fit_gives_no_force(reading, fault):
    force = cell_force(reading, GEOKON)
    assert (force.force_kn, force.fault) == (None, fault)


@pytest.mark.parametrize(
    ("last", "force_kn", "range_kn", "fault"),
    [
        (439, 409.75, None, ""),
        (440, 410, None, ""),
        (441, 400, (400, 410.25), "odd"),
        (0, 400, (300, 400), "odd"),
        (1000, 400, (400, 550), "odd"),
        (2000, 400, (400, 800), "odd"),
    ],
)
def test_a_gauge_that_jumps_alone_is_odd_however_far(last, force_kn, range_kn, fault):
    assert cell_force(raw(400, 400, 400, last), PLAIN, EVEN)[:3] == (force_kn, range_kn, fault)


@pytest.mark.parametrize(("others", "fault"), [(419, ""), (421, ""), (422, "odd")])
def test_a_stuck_gauge_does_not_hide_a_rise(others, fault):
    force = cell_force(raw(others, others, others, 400), PLAIN, EVEN)
    assert (force.fault, force.is_reference) == (fault, False)
    assert (force.force_kn == others) == bool(fault)


@pytest.mark.parametrize(("last", "fault"), [(101, ""), (100, ""), (99, "odd")])
def test_a_gauge_that_drifts_far_is_odd_without_a_jump(last, fault):
    assert cell_force(raw(400, 400, 400, last), PLAIN, raw(401, 401, 401, 102)).fault == fault


def test_a_jump_in_one_of_two_gauges_keeps_the_others_force_in_range():
    two = PLAIN._replace(zeros=named(0, 0))
    assert cell_force(raw(520, 460), two, raw(520, 520))[:3] == (490, (460, 520), "odd")


def test_a_new_calibration_accepts_how_the_gauges_share_the_load():
    force = cell_force(raw(400, 400, 400, 560), PLAIN, EVEN, is_accepted=True)
    assert force == (440, None, "", (), True)


def test_a_minority_of_gauges_or_two_that_disagree_give_a_range():
    assert cell_force(raw(400, None, None, None), PLAIN, EVEN).range_kn == (340, 460)
    assert cell_force(raw(400, 900, None, None), PLAIN, EVEN).range_kn == (400, 900)


def test_temperature_corrects_and_its_lack_widens():
    coefficients = PLAIN._replace(kn_per_degree=0.5, zero_temperature_c=20)
    assert cell_force(EVEN._replace(temperature_c=0), coefficients)[:3] == (390, None, "")
    assert cell_force(EVEN, coefficients)[:3] == (400, (385, 410), "no_temperature")
    faults = [cell_force(EVEN._replace(temperature_c=c), coefficients).fault for c in (-30, -31)]
    assert faults == ["", "no_temperature"]


def test_open_strain_channels_do_not_outvote_a_loaded_gauge():
    assert cell_force(raw(0, 0, 0, 560), PLAIN, EVEN)[:3] == (560, (476, 644), "dead")
    assert cell_force(raw(0, 0, 0, 2), PLAIN, EVEN).force_kn == 0.5


@pytest.mark.parametrize(("kn", "is_new"), [(499, False), (500, False), (501, True), (299, True)])
def test_drift_is_measured_anew_after_a_quarters_change_of_force(kn, is_new):
    assert is_new_origin(raw(kn, kn, kn, kn), PLAIN, EVEN) == is_new
