"""Each anchor's head as it is priced: its grade, and what a new cap left of the old head."""

from collections.abc import Mapping

from anchors_mgmt.register.makes import Makes
from calc_core.heads import Head, recapped


class PricedHeads:
    def __init__(self, makes: Makes, changed: Mapping[int, Head]) -> None:
        self._makes, self._changed = makes, changed
        # Every grade by its code, and each other head that `key` has met.
        self.by_key = {head.code: head for head in makes.all_heads}

    def key(self, anchor_id: int, name: str, ordered: str = "") -> str:
        """Blank for an unknown head. `ordered` is the grade that an open order will bring."""
        head = self._changed.get(anchor_id) or self._makes.head(name)
        if ordered and (new := self._makes.head(ordered)):
            head = recapped(head, new)
        if head is None:
            return ""
        grade = self.by_key[head.code]
        if (head.seal, head.fixing) == (grade.seal, grade.fixing):
            return head.code
        key = f"{head.code} ({head.seal}, {head.fixing})"
        self.by_key[key] = head
        return key
