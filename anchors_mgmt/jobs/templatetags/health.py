from django import template

from anchors_mgmt.jobs.health import Service, pulses, services

register = template.Library()


@register.simple_tag
def background_has_stopped() -> bool:
    return not all(each.is_alive for each in pulses())


@register.simple_tag
def services_in_trouble() -> list[Service]:
    """Not the mail server: the mails that wait for it have a warning of their own."""
    return [service for service in services() if service.state != "ok" and service.name != "mail"]
