from datetime import date

import pytest

from tests.processes import SilentServer


@pytest.fixture
def silent():
    with SilentServer() as server:
        yield server


@pytest.fixture
def anchor(estate):
    return estate.anchor()


@pytest.fixture
def draft(estate, anchor):
    return estate.inspect(anchor, date(2024, 5, 1), "cap:broken", draft=True)
