from __future__ import annotations

from typing import Any


class AgentIdPError(Exception):
    """Every failure.

    `code` is the API's, or OAuth's for a token request, or one of NETWORK_ERROR, TIMEOUT, UNEXPECTED_RESPONSE,
    INVALID_ARGUMENT, NOT_ISSUED and INVALID_SIGNATURE. `http_status` is 0 if there was no answer.
    """

    def __init__(
        self,
        code: str,
        message: str,
        http_status: int = 0,
        details: dict[str, Any] | None = None,
        request_id: str | None = None,
        retry_after: float | None = None,
    ) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message
        self.http_status = http_status
        self.details = details
        self.request_id = request_id
        self.retry_after = retry_after

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"

    @property
    def interaction_uri(self) -> str | None:
        """With `interaction_required`, the page to show to the person."""
        return (self.details or {}).get("interactionUri")

    @property
    def is_transient(self) -> bool:
        """Whether it says nothing about the caller's authority, and may pass."""
        return self.code in ("NETWORK_ERROR", "TIMEOUT") or self.http_status == 429 or self.http_status >= 500


def invalid_argument(message: str) -> AgentIdPError:
    return AgentIdPError("INVALID_ARGUMENT", message)
