import logging
import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

logger = logging.getLogger("karte.request")


def log_requests(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Logs the route's pattern and not the path, since password and calendar links are secrets."""

    def logged(request: HttpRequest) -> HttpResponse:
        started = time.perf_counter()
        response = get_response(request)
        if logger.isEnabledFor(logging.INFO):
            facts = {
                "method": request.method,
                "route": f"/{request.resolver_match.route}" if request.resolver_match else None,
                "status": response.status_code,
                "member": getattr(getattr(request, "user", None), "pk", None),
                "ms": round((time.perf_counter() - started) * 1000),
            }
            logger.info("%(method)s %(route)s %(status)s", facts, extra=facts)
        return response

    return logged
