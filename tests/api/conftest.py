import pytest

from tests.api.caller import Caller


@pytest.fixture
def api(estate):
    return Caller(estate, "manager")
