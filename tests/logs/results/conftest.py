from tests.logs.results.helpers import committee  # noqa: F401
