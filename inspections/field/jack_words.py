"""The words of the jack screens."""

from django.utils.translation import gettext as _


def jack_words() -> dict[str, str]:
    return {
        "acknowledge": _("I have read this, and will test"),
        "before_reading": _("Before reading %(number)s"),
        "calibration_old": _("The calibration of %(day)s is over a year old."),
        "calibration_undated": _("This jack has no calibration date."),
        "check_reading": _(
            "Check reading %(number)s, and reading %(before)s before it: the load and the "
            "displacement went opposite ways. Do not load further until you have."
        ),
        "confirm_load": _("Record %(load)s kN?"),
        "do_not_test": _("Do not test"),
        "edit": _("Edit"),
        "end_hold": _("End the hold"),
        "extrapolated": _("extrapolated"),
        "few_low_steps": _(
            "No provisional force: too few readings come before lift-off. Unload, and load "
            "again in smaller steps from a low load."
        ),
        "first_gauge": _("Gauge 1 (mm)"),
        "force_over_readings": _("The lift-off force is above the highest reading, %(load)s kN."),
        "load_near_limit": _(
            "It was loaded to %(force)s kN, near or past the limit of %(limit)s kN, "
            "and no lift-off force was read."
        ),
        "force_near_limit": _(
            "A force of %(force)s kN is near or past the jack limit of %(limit)s kN."
        ),
        "gauge_stuck": _("One gauge moved far less than the other. Check that it is not stuck."),
        "gauges": _("Displacement gauges"),
        "held_for": _("held %(time)s, moved %(creep)s mm"),
        "insert_before": _("Insert one before it"),
        "jack_danger": _("Danger: jacking may break this anchor"),
        "jack_danger_note": _(
            "Have an engineer decide before a jack is put on it. Keep everyone out of the "
            "tendon's line."
        ),
        "jack_used": _("Jack"),
        "just_found": _("Recorded on this phone: %(finding)s"),
        "load_unit": _("Load read in"),
        "more_steps": _(
            "No provisional force yet. Take more steps, within the limit: it needs three past"
            " lift-off."
        ),
        "next_step": _("Next step"),
        "no_liftoff": _("It did not lift, or its readings give no force on this phone."),
        "not_fixed": _(
            "The readings fix no provisional force. Do not load further: the server will read"
            " the curve."
        ),
        "not_fixed_yet": _("No provisional force yet. It needs three readings past lift-off."),
        "one_gauge": _("One gauge"),
        "outside_table": _("A load outside the calibration table is extrapolated."),
        "planned_steps": _("Planned steps"),
        "pressure": _("Pressure (MPa)"),
        "provisional_force": _("Provisional lift-off: about %(force)s kN"),
        "provisional_note": _("This is no verdict. The server's reading counts."),
        "provisional_stage": _("Provisional stage %(stage)s"),
        "reading_not_kept": _("The reading was not recorded."),
        "reading_number": _("Reading %(number)s"),
        "scattered": _(
            "No provisional force: the readings do not follow two straight lines. Unless "
            "one is mistyped, the anchor may be giving way."
        ),
        "second_gauge": _("Gauge 2 (mm)"),
        "slipped_before": _("It slipped, or seemed to, in a test on this phone."),
        "slipping": _(
            "The head moves further than the load explains. Unless a reading is mistyped, "
            "release the load at once."
        ),
        "start_hold": _("Time a hold"),
        "two_gauges": _("Two gauges"),
    }
