from __future__ import annotations

from dataclasses import dataclass

from .._errors import AgentIdPError, invalid_argument

_MALFORMED = 'An approval is written like Approved("payment", spend=True)'


@dataclass(frozen=True)
class Approved:
    """A person must have approved the token for an action of this type. Compare its fields with the call yourself."""

    type: str
    spend: bool = False
    """Uses the token up, so that it works for this one call. It costs a call to AgentIdP."""

    def __post_init__(self) -> None:
        if not (isinstance(self.type, str) and self.type and isinstance(self.spend, bool)):
            raise invalid_argument(_MALFORMED)


def checked_approval(approval: Approved | None) -> Approved | None:
    """A mistaken requirement must not pass as none."""
    if approval is not None and not isinstance(approval, Approved):
        raise invalid_argument(_MALFORMED)
    return approval


def not_approved(action_type: str | None = None) -> AgentIdPError:
    """It is not `insufficient_scope`, on which an MCP client would log in again, to no effect."""
    action = "" if action_type is None else f" for an action of the type {action_type}"
    return AgentIdPError("insufficient_authorization", f"The token lacks a person's approval{action}", 403)
