from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import get_language

from anchors_mgmt.accounts.access import for_role
from anchors_mgmt.accounts.actor import Actor
from anchors_mgmt.accounts.models import Role
from anchors_mgmt.manual.pages import CONTENTS, FOLDER, find_page


@for_role(Role.VIEWER)
def help_page(request: HttpRequest, actor: Actor, page_name: str = CONTENTS[0]) -> HttpResponse:
    language = get_language() or "en"
    if (page := find_page(page_name, language)) is None:
        raise Http404
    contents = [find_page(name, language) for name in CONTENTS]
    return render(request, "manual/page.html", {"page": page, "contents": contents})


@for_role(Role.VIEWER)
def help_image(request: HttpRequest, actor: Actor, image_name: str) -> FileResponse:
    images = {path.stem: path for path in (FOLDER / "images").glob("*.png")}
    if image_name not in images:
        raise Http404
    return FileResponse(images[image_name].open("rb"))
