import pytest


@pytest.fixture
def mine(api_as, user):
    """An API client with a token of `user`."""
    return api_as(user)
