"""The AgentIdP client."""

from . import models
from ._async.client import AsyncAgentIdPClient
from ._errors import AgentIdPError
from ._leases import Lease
from ._pages import Page
from ._sync.client import AgentIdPClient
from ._tokens import AccessToken, AccountToken
from ._webhooks import WebhookMessage, verify_webhook

__all__ = [
    "AccessToken",
    "AccountToken",
    "AgentIdPClient",
    "AgentIdPError",
    "AsyncAgentIdPClient",
    "Lease",
    "Page",
    "WebhookMessage",
    "models",
    "verify_webhook",
]
