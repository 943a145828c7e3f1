from django import template

from anchors_mgmt.jobs.health import pulses

register = template.Library()


@register.simple_tag
def background_has_stopped() -> bool:
    return not all(each.is_alive for each in pulses())
