from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime

from ._errors import AgentIdPError
from .models import AccessRequest

UNDECIDED = ("PENDING", "REQUIRES_TRIAGE", "APPROVED", "RENEWAL_PENDING")
FIRST_PAUSE = 0.25
LONGEST_PAUSE = 5.0
"""Each look at a request counts toward the agent's limits."""


@dataclass(frozen=True)
class Lease:
    """A stored secret's value, and the request by which it is renewed or released."""

    request_id: str
    value: str = field(repr=False)
    expires_at: datetime | None


def not_issued(request: AccessRequest) -> AgentIdPError:
    details = {"requestId": request.request_id, "status": request.status, "statusReason": request.status_reason}
    if request.status in UNDECIDED:
        return AgentIdPError("TIMEOUT", f"The request was still {request.status} when the wait ended", 0, details)
    return AgentIdPError("NOT_ISSUED", f"The request is {request.status}: {request.status_reason}", 0, details)
