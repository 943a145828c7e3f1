"""The app's words. They reach the phone inside its page, in both languages."""

from django.utils.translation import gettext as _

from inspections.field.jack_words import jack_words


def words() -> dict[str, str]:
    return jack_words() | {
        **_slope_words(),
        "add_photos": _("Add photos"),
        "add_reading": _("Add the reading"),
        "add_reading_first": _("Add or clear the reading that you typed first."),
        "aim_at_label": _("Point the camera at the anchor's label."),
        "all_sent": _("All sent"),
        "already_started": _("An inspection of this site is already under way on this phone."),
        "app": _("Field app"),
        "arrow": _("Arrow"),
        "as_last_time": _("As last time"),
        "at_limit": _("Stop: the limit of %(limit)s kN is reached."),
        "awaits_grade": _("The force is graded after it is submitted and sent."),
        "back": _("Back"),
        "back_survey": _("Head-back survey"),
        "buried": _("Buried in soil or snow"),
        "by_colleague": _("Already recorded on this day by: %(names)s"),
        "cannot_scan": _("This browser cannot read QR codes. Search by the anchor's number."),
        "caption": _("Caption"),
        "carried": _("This anchor was recorded on an earlier day."),
        "circle": _("Circle"),
        "clock_wrong": _("This phone's clock is wrong. Check the date."),
        "closed": _("Not saved: this inspection was submitted from this phone. Reopen it first."),
        "comma": _(", "),
        "confirm_give_up": _("The server does not have this. Delete it from the phone for good?"),
        "confirm_leave": _("Remove this site from the phone? What was sent stays on the server."),
        "confirm_other_address": _(
            "This was made for %(address)s. Go on only if that was this same server's address."
        ),
        "confirm_photo": _("Delete this photo? That cannot be undone."),
        "confirm_undo": _("Take back this record of anchor %(number)s? %(what)s"),
        "continue_today": _("Submit it and go on today"),
        "correction": _("Change to a finding"),
        "curve": _("Load against displacement"),
        "days_list": _("Still to do in the plan"),
        "design_force": _("Design force"),
        "details": _("The inspection's details"),
        "displacement": _("Displacement (mm)"),
        "done": _("Finish editing"),
        "draft": _("Draft"),
        "draft_lost": _(
            "The draft of %(day)s was discarded on the server, with what you had sent. The phone "
            "still has those records, though not their photos."
        ),
        "edit_details": _("Edit details"),
        "end_test": _("End the test"),
        "exact_hue": _("Hue, to a tenth"),
        "file_damaged": _("This file is damaged or cut short. Nothing was loaded."),
        "file_of_another": _("This file holds the work of %(name)s, who must sign in to load it."),
        "finish_tests_first": _("A jack test is not ended. End it, or remove its readings, first."),
        "forbidden": _(
            "The member who is signed in may not inspect. Your records stay on the phone."
        ),
        "force_survey": _("Force survey"),
        "from_readings": _("From the readings"),
        "give_up": _("Delete for good"),
        "go_to": _("Go to %(number)s"),
        "grip": _("Gripping method"),
        "has_plan": _("This site has a survey plan. A soundness survey follows its list."),
        "head_survey": _("Head survey"),
        "held_back": _("Waits for the records before it."),
        "size": _("Size, note"),
        "crack_width": _("Crack width (mm)"),
        "protrusion": _("Protrusion (mm)"),
        "hue": _("Hue (0 to 8)"),
        "hue_note": _(
            "A screen only suggests the colours: compare with the colour chart. From hue 4.0 the "
            "grease is replaced."
        ),
        "inspected_on": _("Inspected on"),
        "jack": _("Jack test"),
        "kind": _("Kind"),
        "last_findings": _("Last findings"),
        "last_force": _("Last known force: %(force)s kN"),
        "last_photo": _("Last time: %(day)s"),
        "last_time": _("%(day)s: %(states)s"),
        "leave_it": _("Leave them out"),
        "left": _("%(count)s left"),
        "legend": _(
            "✓ recorded, × not reached. A dashed border: recorded by a colleague or on an earlier"
            " day. Each shows its condition with this phone's findings; open trouble stays."
        ),
        "liftoff_force": _("Lift-off force (kN)"),
        "limit": _("Jack limit"),
        "load": _("Load (kN)"),
        "load_unsent": _("Load from a file"),
        "loaded": _("Records loaded: %(count)s"),
        "map": _("Face"),
        "mark_note": _(
            "Tap or drag on the photo. The mark goes on a copy, and the original stays as it is."
        ),
        "near_limit": _("Only %(margin)s kN to the limit of %(limit)s kN."),
        "needs_a_look": _("To check"),
        "needs_https": _(
            "The field app works only over HTTPS, and outside private browsing. Ask whoever runs "
            "the server for its HTTPS address."
        ),
        "needs_cap_off": _("The head survey needs a record of a part inside the cap."),
        "needs_signal": _("This needs a signal and a sign-in."),
        "new_day": _("This inspection is dated %(day)s, and the day has changed."),
        "new_inspection": _("New inspection"),
        "next": _("Next"),
        "no_camera": _("The camera cannot be used. Allow it in the browser's settings."),
        "no_limit": _("The jack limit is not known, so no warning can be given."),
        "no_mark": _("No mark"),
        "no_such_number": _("No anchor has this number."),
        "none_yet": _("Take a site along while you have a signal. It then works without one."),
        "not_a_label": _("This code is not an anchor's label."),
        "not_kept_yet": _("Not ready for offline use yet"),
        "not_listed": _("Not in the survey plan"),
        "not_on_phone": _("This anchor is not on this phone"),
        "not_reached": _("Not reached"),
        "not_recorded": _("Not recorded"),
        "not_saved": _("Not saved: the phone's storage failed (%(cause)s)."),
        "not_submitted": _("The inspection of %(day)s is not submitted"),
        "not_unsent_file": _("This is not a file of unsent work that this version can read."),
        "note": _("Note"),
        "from_afar": _(
            "These count as seen from afar. If you reached the anchor after all, "
            "remove “Could not reach”."
        ),
        "nothing_else": _("Nothing else wrong"),
        "nothing_new": _("This phone has already had everything in that file."),
        "nothing_unsent": _("The server has everything that you recorded."),
        "nothing_wrong": _("Nothing wrong"),
        "offline": _("No signal"),
        "on_this_phone": _("On this phone"),
        "one_label": _("Several labels are in view. Move closer to one."),
        "open_karte": _("Open its karte on the server"),
        "order": _("Walking order"),
        "other_reason": _("Another reason"),
        "other_sites": _("To take along"),
        "others_unsent": _(
            "Another member's unsent records on this phone: %(count)s. They are sent when that "
            "member signs in here."
        ),
        "outcome": _("Outcome"),
        "overgrown": _("Overgrown"),
        "overtaken": _(
            "Another phone sent a record of this anchor for the same inspection, and the server "
            "kept that one."
        ),
        "part_in_state": _("%(part)s: %(state)s"),
        "phone_full": _(
            "Not saved: the phone is full. Send what is waiting, remove a site or free some "
            "space, then do it again."
        ),
        "photo": _("Photo"),
        "photo_details": _("Mark, caption"),
        "photo_removal": _("Deletion of a photo"),
        "photo_too_large": _("Not saved: %(name)s is over %(megabytes)s MB."),
        "photos_kept": _("Earlier photos on the phone: %(kept)s of %(total)s"),
        "previous": _("Previous"),
        "ready": _("Ready offline, as of %(day)s"),
        "refused": _("Not taken by the server: %(count)s"),
        "reload": _("Reload"),
        "removal": _("Removal of a finding"),
        "remove": _("Remove"),
        "reopen": _("Reopen"),
        "review": _("Review and submit"),
        "rows_down": _("Row by row, from the top"),
        "rows_up": _("Row by row, from the bottom"),
        "same_view": _("Take the same view"),
        "save": _("Save"),
        "save_copy": _("Save a copy"),
        "save_unsent": _("Save all to a file"),
        "scan": _("Scan a label"),
        "search": _("Find by number"),
        "send_again": _("Send the records again"),
        "send_first": _("This site has unsent records. Send them first."),
        "send_mine": _("Replace it with this one"),
        "send_now": _("Send now"),
        "server_failed": _("The server failed (%(status)s). The phone will try again."),
        "show": _("Show"),
        "sign_in": _("Sign in"),
        "sign_in_first": _("Sign in to take a site along."),
        "signed_out": _(
            "You are signed out. Your records stay on the phone, and are sent once you sign in."
        ),
        "site_refused": _("The server did not hand over this site."),
        "sites": _("Sites"),
        "snake_down": _("Back and forth, from the top"),
        "snake_up": _("Back and forth, from the bottom"),
        "some_parts_only": _(
            "Only some parts are recorded, yet it will count as inspected. Look at the rest."
        ),
        "start": _("Start"),
        "state": _("State"),
        "still_open": _("Passed, but earlier trouble is still open"),
        "storage_at_risk": _(
            "The browser may delete unsent records: Safari does after seven days without a visit. "
            "Send what is here, then add this app to the home screen and work from there."
        ),
        "storage_not_promised": _(
            "The phone may delete unsent records if it runs short of space. Send them soon, or "
            "save them to a file."
        ),
        "stay_due": _("Anchors without a record stay due."),
        "submission": _("Submission of the inspection"),
        "submit": _("Submit"),
        "submit_before_loading": _(
            "Another inspection of that site is under way on this phone. Submit it, then load the"
            " file."
        ),
        "submit_waiting": _("To be submitted once sent"),
        "submitted": _("Submitted"),
        "surveys_missing": _("Planned surveys not recorded"),
        "take_along": _("Take along"),
        "taken_back": _("Record taken back"),
        "temperature": _("Temperature (°C)"),
        "test": _("Test"),
        "test_name": _("%(kind)s: %(count)s readings up to %(load)s kN"),
        "too_few_readings": _(
            "A curve needs %(fewest)s readings or more. Add some, or give the force or outcome."
        ),
        "too_high": _("No rope or ladder reaches it"),
        "too_large": _(
            "The server takes no file this large. Ask whoever runs it to raise the limit."
        ),
        "too_old": _(
            "This browser is too old for the field app, which needs iOS 16.4 or Chrome 111. "
            "Update it: unsent records are kept."
        ),
        "undo": _("Undo"),
        "unfinished": _("A jack test that is not ended"),
        "unplaced": _("No row and column, or the same as another's"),
        "unsafe": _("Unsafe to approach"),
        "unsent": _("%(count)s unsent"),
        "unsent_note": _(
            "These are only on this phone. They are sent while the app is open and has a signal."
        ),
        "unsent_title": _("Unsent records"),
        "updated": _("A new version of the app is ready. Unsent records are kept."),
        "weather": _("Weather"),
        "whole_face": _("Whole face"),
        "with_hue": _("%(finding)s (hue %(hue)s)"),
        "with_trouble": _("With trouble"),
        "zoom_in": _("Zoom in"),
    }


def _slope_words() -> dict[str, str]:
    return {
        "add_slope_finding": _("Add a slope finding"),
        "column": _("Nearest column"),
        "confirm_gone": _("Have you looked for the known defects, and found them gone?"),
        "element": _("Part of the slope"),
        "length_m": _("Length (m)"),
        "only_drains_block": _("Only drainage can be blocked."),
        "place": _("Place"),
        "record_again": _("Record it again"),
        "row": _("Nearest row"),
        "say_what": _("Say what the trouble is."),
        "size_mm": _("Width, step or depth (mm)"),
        "slope": _("Ground, face, frame and drainage"),
        "slope_rest_sound": _("The rest of the slope is sound"),
        "slope_sound": _("The slope is sound"),
    }
