from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from anchors_mgmt.accounts.history import snapshot
from anchors_mgmt.tables import Column
from inspections.events.models import Exposure
from inspections.exchange.exporting import Export
from inspections.exchange.rows import Rows

COLUMNS = (
    Column("site", "箇所名", "Site", "name"),
    Column("kind", "種別", "Kind"),
    Column("event", "識別番号", "Event"),
    Column("at", "日時", "Time", "datetime"),
    Column("intensity", "震度", "Intensity"),
    Column("rain_mm", "24時間雨量", "Rain in 24 hours", "number", "mm"),
    Column("place", "市町村・観測所", "Municipality or station"),
    Column("distance_km", "観測所までの距離", "Distance to the station", "number", "km"),
    Column("doubt", "注記", "Doubt"),
    Column("over_threshold", "基準以上", "Over the threshold"),
)


def exposure_rows(exposures: QuerySet[Exposure], in_words: bool) -> Rows:
    ordered = exposures.order_by("event__at", "event", "site__sort_key")
    for exposure in ordered.select_related("event", "site").iterator():
        event = exposure.event
        row = {"site": exposure.site.name, "kind": event.kind, "event": event.key, "at": event.at}
        row |= snapshot(exposure, Exposure.VALUES)
        if in_words:
            row |= {"kind": event.get_kind_display(), "doubt": exposure.get_doubt_display()}
        yield row


EXPOSURES = Export(
    _("Quakes and rain"),
    COLUMNS,
    lambda query, actor: Exposure.objects.seen_by(actor),
    exposure_rows,
)
