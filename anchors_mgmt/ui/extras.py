"""Lets an app add to a page of an app below it, which cannot import it.

`{% extras "home" %}` includes `<app label>/extras/home.html` of each app that has one.
"""

from functools import cache

from django import template
from django.apps import apps
from django.utils.safestring import SafeString, mark_safe

register = template.Library()


@cache
def _templates(engine: template.Engine, place: str) -> list[template.Template]:
    found = []
    for app in apps.get_app_configs():
        try:
            found.append(engine.get_template(f"{app.label}/extras/{place}.html"))
        except template.TemplateDoesNotExist:
            continue
    return found


@register.simple_tag(takes_context=True)
def extras(context: template.Context, place: str) -> SafeString:
    assert context.template
    return mark_safe(
        "".join(each.render(context) for each in _templates(context.template.engine, place))
    )
