import pytest

from tests.field.phone import Phone


@pytest.fixture
def anchor(estate):
    return estate.anchor()


@pytest.fixture
def phone(estate, anchor):
    return Phone(estate, anchor.site)
