from django import template
from django.db.models import QuerySet

from anchors_mgmt.accounts.actor import Actor
from inspections.models import Notice
from inspections.reminders.delivery import undelivered

register = template.Library()


@register.simple_tag
def undelivered_mails(actor: Actor) -> QuerySet[Notice]:
    return undelivered(actor.organisation).select_related("member").order_by("-pk")
