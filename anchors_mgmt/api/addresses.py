"""What a program is told when it asks for an address that does not exist."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware import common
from django.utils.translation import gettext as _
from django.views import defaults


class CommonMiddleware(common.CommonMiddleware):
    def should_redirect_with_slash(self, request: HttpRequest) -> bool:
        """A client repeats a redirected write as a read, and would take its 200 for success."""
        return request.method in ("GET", "HEAD") and super().should_redirect_with_slash(request)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not request.path_info.startswith("/api/v1/"):
        return defaults.page_not_found(request, exception)
    detail = _("There is no such address. Every address of the API ends with a slash.")
    return JsonResponse({"detail": detail, "errors": []}, status=404)
