from datetime import date

import pytest
from django.utils import timezone

from lcc.writes import make_study, save_rate_book


@pytest.fixture
def in_2030(monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2030, 6, 1))


@pytest.fixture
def study(estate):
    """`study(kind, rates=…, site=…, **terms)`"""

    def study(kind, rates=None, site=None, uses_records=False, **terms):
        book = rates and save_rate_book(estate.actor, {"name": "Ours", "rates": rates})
        about = {"site": site, "rate_book": book, "uses_records": uses_records}
        return make_study(estate.actor, {"kind": kind, "name": "Plan", "terms": terms, **about})

    return study
