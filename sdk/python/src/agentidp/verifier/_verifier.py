from __future__ import annotations

import logging
import math
import os
import re
from collections.abc import Mapping, Sequence
from typing import Callable, Literal

from .._async.client import AsyncAgentIdPClient
from .._callers import token_of, with_token
from .._errors import AgentIdPError, invalid_argument
from .._sync.client import AgentIdPClient
from ._approvals import Approved, not_approved
from ._claims import Claims, VerifiedAgent, describe_agent
from ._freshness import now
from ._process import ProcessState, Revocation
from ._proofs import MemoryProofStore, ProofStore, check_proof
from ._refusal import (
    PROOF_ALGORITHMS,
    Answer,
    check_scopes,
    invalid_token,
    json_answer,
    missing_token,
    refusal_answer,
    scope_list,
)
from ._resource import ResourceIdentity
from ._server import Server

_LOG = logging.getLogger("agentidp.verifier")
_WARN_EVERY = 60.0
# For a token, and for the header that it comes in. The largest that AgentIdP issues has about 36,000 characters.
_LONGEST_TOKEN = 48 * 1024
_SCHEME = re.compile("(Bearer|DPoP) +", re.IGNORECASE | re.ASCII)


def _check_length(token: str) -> None:
    if len(token) > _LONGEST_TOKEN:
        raise invalid_token(f"is longer than {_LONGEST_TOKEN} characters")


def _header(headers: Mapping[str, str], name: str) -> str | None:
    """A header that is sent twice is joined (RFC 9110 §5.3), and is then no token and no proof."""
    values = [value for each, value in headers.items() if each.lower() == name]
    return ", ".join(values) if values else None


class Verifier:
    """Checks tokens for one API. Make one, and keep it. It contacts nothing until its first check.

    Any number of threads and asyncio loops can share it, and so can the processes that are forked from this one.

    Args:
        resource: The identifier under which this API is registered.
        client: An agent with `tokens:read`. Only tokens of its organization pass. The default is from the environment.
        advertised_issuer: Where the metadata sends callers for a token. The default is where `client` logs in.
        scopes_supported: Listed in the metadata, for clients that choose what to ask for.
        require_dpop: Refuses tokens that are not bound to a key.
        revocation: `follow` keeps a WebSocket open or, failing that, a call waiting. With `refresh`, a request reads
            the feed first if the copy is too old. `introspect` makes one call for each request.
        max_feed_age: No token passes on an older copy of the feed. It is 30 s for `follow`, and 1 s for `refresh`.
        public_url: The URL at which callers reach this server's `/`, with any path that a proxy strips.
        proof_store: Shared by all processes, this keeps a DPoP proof from working once at each.
        on_error: Told, on any thread, why AgentIdP could not be asked. The default logs a warning, once a minute.
    """

    def __init__(
        self,
        resource: str,
        *,
        client: AgentIdPClient | None = None,
        advertised_issuer: Literal["organization", "shared"] | None = None,
        scopes_supported: Sequence[str] = (),
        require_dpop: bool = False,
        revocation: Revocation = "follow",
        max_feed_age: float | None = None,
        public_url: str | None = None,
        proof_store: ProofStore | None = None,
        on_error: Callable[[BaseException], object] | None = None,
    ) -> None:
        if revocation not in ("follow", "refresh", "introspect"):
            raise invalid_argument('revocation must be "follow", "refresh" or "introspect"')
        if max_feed_age is None:
            max_feed_age = 30 if revocation == "follow" else 1
        if not 0 <= max_feed_age < math.inf:
            raise invalid_argument("max_feed_age must be 0 or more seconds")
        if advertised_issuer not in (None, "organization", "shared"):
            raise invalid_argument('advertised_issuer must be "organization" or "shared"')
        if isinstance(client, AsyncAgentIdPClient):
            raise invalid_argument("client must be an AgentIdPClient. The verifier calls it on threads of its own")
        self.resource = resource
        self._identity = ResourceIdentity(resource, public_url)
        self.metadata_url = self._identity.metadata_url
        """Where the RFC 9728 metadata is. None if the identifier is not the API's address."""
        self.metadata_paths = self._identity.metadata_paths
        """The paths at which requests for it arrive."""
        self._client = client or AgentIdPClient.from_env()
        self._advertised_issuer = advertised_issuer
        self._scopes_supported = scope_list(scopes_supported)
        self._require_dpop = require_dpop
        self._revocation = revocation
        self._max_feed_age = max_feed_age
        self._proof_store = MemoryProofStore() if proof_store is None else proof_store
        self._on_error = on_error or self._warn
        self._warned_at = -math.inf
        self._states: dict[int, ProcessState] = {}

    async def verify(
        self, method: str, path: str, headers: Mapping[str, str], scopes: Sequence[str] = ()
    ) -> VerifiedAgent:
        """Gives the caller, or raises an `AgentIdPError` for `refusal`. `path` is as it arrived, still escaped."""
        header = _header(headers, "authorization") or ""
        _check_length(header)
        scheme = _SCHEME.match(header)
        if not scheme or not (token := header[scheme.end() :]):
            raise missing_token()
        if scheme[1].lower() == "bearer":
            return await self.verify_token(token, scopes)

        claims = await self._read_claims(token)
        if "cnf" not in claims:
            raise invalid_token("is not bound to a key, so it takes the Bearer scheme")
        urls = self._identity.addresses_of(path)
        await check_proof(_header(headers, "dpop"), method, urls, token, claims["cnf"]["jkt"], self._proof_store)
        return await self._admit(token, claims, scopes)

    async def verify_token(self, token: str, scopes: Sequence[str] = ()) -> VerifiedAgent:
        """As `verify`, for a bearer token by itself. One that is bound to a key is refused."""
        _check_length(token)
        claims = await self._read_claims(token)
        if "cnf" in claims:
            raise invalid_token("is bound to a key, so it takes the DPoP scheme and a proof")
        if self._require_dpop:
            raise invalid_token("must be bound to a key with DPoP")
        return await self._admit(token, claims, scopes)

    async def require(self, agent: VerifiedAgent, approval: Approved) -> None:
        """Raises an `AgentIdPError` for `refusal`, unless a person has approved the token for such an action."""
        if not any(detail.get("type") == approval.type for detail in agent.authorization_details):
            raise not_approved(approval.type)
        if approval.spend:
            await self.spend(agent)

    async def spend(self, agent: VerifiedAgent) -> None:
        """Uses up the caller's approved token, or raises if another call has. Do it before you act."""
        if "approval_id" not in agent.claims:
            raise not_approved()
        if not await self._state().is_active(token_of(agent), "spend"):
            raise invalid_token("has been used, or revoked")

    def refusal(self, error: AgentIdPError, headers: Mapping[str, str], scopes: Sequence[str] = ()) -> Answer:
        """What to send for an error of `verify`, with its challenge."""
        if error.http_status not in (401, 403, 503):
            raise error
        if error.http_status == 503:
            self._report(error.__cause__ or error)
        used_dpop = (_header(headers, "authorization") or "")[:5].lower() == "dpop "
        schemes = ["DPoP"] if self._require_dpop else ["DPoP", "Bearer"] if used_dpop else ["Bearer", "DPoP"]
        return refusal_answer(error, schemes, self.metadata_url, scopes)

    def is_metadata_request(self, method: str, path: str) -> bool:
        return method in ("GET", "HEAD") and self._identity.is_metadata_address(path)

    async def metadata(self) -> Answer:
        """RFC 9728 §3.2."""
        try:
            own = await self._state().own_login()
        except AgentIdPError as error:
            return self.refusal(error, {})
        issuers = {None: own.issuer, "shared": own.shared_issuer, "organization": own.organization_issuer}
        metadata = {
            "resource": self.resource,
            "authorization_servers": [issuers[self._advertised_issuer]],
            **({"scopes_supported": self._scopes_supported} if self._scopes_supported else {}),
            "bearer_methods_supported": ["header"],
            "dpop_signing_alg_values_supported": PROOF_ALGORITHMS,
            "dpop_bound_access_tokens_required": self._require_dpop,
        }
        return json_answer(200, {"Cache-Control": "public, max-age=300", "Access-Control-Allow-Origin": "*"}, metadata)

    def close(self) -> None:
        """Stops following the feed, and drops the connections. A later check starts afresh."""
        if state := self._states.pop(os.getpid(), None):
            state.close()

    def _state(self) -> ProcessState:
        """A forked process has none of its parent's threads, and must not use or close its parent's connections."""
        pid = os.getpid()
        if state := self._states.get(pid):
            return state
        state = ProcessState(Server(self._client), self._revocation, self._max_feed_age, self._report)
        return self._states.setdefault(pid, state)

    async def _read_claims(self, token: str) -> Claims:
        state = self._state()
        own = await state.own_login()
        claims = await state.signatures.check(token, [own.shared_issuer, own.organization_issuer])
        if not self._identity.is_audience_of(claims):
            raise invalid_token("is for another resource")
        # Another organization may hold the same identifier, and get tokens for it from the shared issuer.
        if claims["organization_id"] != own.organization_id:
            raise invalid_token("is another organization's")
        return claims

    async def _recheck(self, token: str) -> None:
        """Raises if a token that has passed has since expired or been revoked."""
        claims = await self._read_claims(token)
        # This very request may have spent an approved token, which revokes it.
        if "approval_id" not in claims:
            await self._admit(token, claims, ())

    async def _admit(self, token: str, claims: Claims, scopes: Sequence[str]) -> VerifiedAgent:
        if await self._state().is_revoked(token, claims):
            raise invalid_token("has been revoked")
        agent = describe_agent(claims)
        check_scopes(scope_list(scopes), agent.scopes)
        return with_token(agent, token)

    def _report(self, error: BaseException) -> None:
        # An `on_error` that raises must not end the following of the feed.
        try:
            self._on_error(error)
        except Exception:
            _LOG.exception("The token verifier's on_error failed")

    def _warn(self, error: BaseException) -> None:
        if now() - self._warned_at >= _WARN_EVERY:
            self._warned_at = now()
            _LOG.warning("The token verifier could not ask AgentIdP or its store: %s", error)
