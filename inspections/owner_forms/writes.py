from typing import IO, Any

from anchors_mgmt.accounts import history
from anchors_mgmt.accounts.actor import Actor, writing
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.media import NewFile
from anchors_mgmt.refusal import RecordGone, assign, refuse_any
from inspections.owner_forms.checks import check_form, read_form
from inspections.owner_forms.models import OwnerForm


def save_form(actor: Actor, name: str, file: IO[Any]) -> OwnerForm:
    """Replaces the form of the same name. The old file stays, under the name in the history."""
    actor.require(Role.OWNER)
    data = read_form(file)
    check_form(actor.organisation, data)
    with NewFile(OwnerForm, "file", data) as new_file, writing(actor, Role.OWNER):
        form = actor.organisation.owner_forms.filter(name=name).first()
        before = _snapshot(form) if form else None
        form = form or OwnerForm(organisation=actor.organisation)
        refuse_any(assign(form, {"name": name}))
        new_file.attach_to(form)
        form.save()
        history.log(actor, form, before, _snapshot(form))
    return form


def remove_form(actor: Actor, form: OwnerForm) -> None:
    with writing(actor, Role.OWNER):
        stored = actor.organisation.owner_forms.filter(pk=form.pk).first()
        if stored is None:
            raise RecordGone
        history.log(actor, stored, _snapshot(stored), None)
        stored.delete()


def _snapshot(form: OwnerForm) -> history.Snapshot:
    return {"name": form.name, "file": form.file.name}
