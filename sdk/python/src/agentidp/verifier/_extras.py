from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """For imports of packages that only an extra brings."""
    try:
        yield
    except ImportError as error:
        remedy = f'Install agentidp with its extra "{extra}". From a checkout: pip install "./sdk/python[{extra}]"'
        raise ImportError(f"{error}. {remedy}", name=error.name) from error
