"""One organisation's band table, applied to its anchors."""

from anchors_mgmt.register.makes import Makes
from anchors_mgmt.register.models import Anchor
from inspections.planning.bands import Band, Bases, band_of, bases_of
from inspections.planning.models import BandTable


class Grader:
    def __init__(self, organisation_id: int) -> None:
        self.table = BandTable.of(organisation_id)
        self.bands = self.table.bands if self.table else []
        self._makes = Makes(organisation_id)

    def bases(self, anchor: Anchor, design_field: str) -> Bases:
        return bases_of(anchor, self._makes.spec(anchor.spec), design_field)

    def band(self, anchor: Anchor, design_field: str, force_kn: float | None) -> Band | None:
        if force_kn is None or not self.bands:
            return None
        return band_of(self.bands, self.bases(anchor, design_field), force_kn)
