import pytest

from tests.exchange.helpers import Visit


@pytest.fixture
def manager(estate, worker):
    return Visit(estate.client("manager"), worker)
