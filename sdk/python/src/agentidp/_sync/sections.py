# Made from _async/sections.py by `npm run sdk:generate`.
from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, Callable, TypeVar

from typing_extensions import Unpack

from .. import models
from .._pages import Page, page_of, page_to_go_back_to
from .._tokens import AccessToken, join_scopes
from .._wire import Call, nothing
from .session import Session

T = TypeVar("T")

VERIFY_TIMEOUT = 300.0
"""The time that the server takes grows with the log."""


def _listing(path: Sequence[str], read: Callable[[Any], T], query: Mapping[str, Any]) -> Call[Page[T]]:
    return Call("GET", path, page_of(read), query, is_public=path[0] == "marketplace")


class Section:
    def __init__(self, session: Session) -> None:
        self._session = session

    def _iterate(self, listing: Call[Page[T]], id_of: Callable[[T], str]) -> Iterator[T]:
        """Gives each item once, also while the list changes."""

        def read(page: int) -> Page[T]:
            return self._session.call(replace(listing, query={"limit": 100, **listing.query, "page": page}))

        seen: set[str] = set()
        current = read(listing.query.get("page", 1))
        while True:
            for item in current.data:
                if id_of(item) not in seen:
                    seen.add(id_of(item))
                    yield item
            if current.is_last:
                return
            previous, current = current, read(current.page + 1)
            while earlier := page_to_go_back_to(previous, current):
                current = read(earlier)


class Agents(Section):
    def register(self, **agent: Unpack[models.NewAgent]) -> models.Agent:
        return self._session.call(Call("POST", ["agents"], models.Agent.from_json, body=agent))

    def list(self, **query: Unpack[models.AgentQuery]) -> Page[models.Agent]:
        return self._session.call(_listing(["agents"], models.Agent.from_json, query))

    def iterate(self, **query: Unpack[models.AgentQuery]) -> Iterator[models.Agent]:
        return self._iterate(_listing(["agents"], models.Agent.from_json, query), lambda agent: agent.agent_id)

    def get(self, agent_id: str) -> models.Agent:
        return self._session.call(Call("GET", ["agents", agent_id], models.Agent.from_json))

    def update(self, agent_id: str, **changes: Unpack[models.AgentChanges]) -> models.Agent:
        """None removes an optional field."""
        return self._session.call(Call("PATCH", ["agents", agent_id], models.Agent.from_json, body=changes))

    def suspend_many(self, **selection: Unpack[models.AgentSelection]) -> models.BulkSuspension:
        """By ids, by owner or by environment. It needs org:admin, and never suspends the caller."""
        return self._session.call(
            Call("POST", ["agents", "suspend"], models.BulkSuspension.from_json, body=selection)
        )

    def decommission(self, agent_id: str) -> None:
        """For good."""
        self._session.call(Call("DELETE", ["agents", agent_id], nothing))


class Credentials(Section):
    def generate(self, agent_id: str, **options: Unpack[models.NewCredential]) -> models.CredentialWithSecret:
        """The secret is shown this once."""
        path = ["agents", agent_id, "credentials"]
        return self._session.call(Call("POST", path, models.CredentialWithSecret.from_json, body=options))

    def list(self, agent_id: str, **query: Unpack[models.CredentialQuery]) -> Page[models.Credential]:
        listing = _listing(["agents", agent_id, "credentials"], models.Credential.from_json, query)
        return self._session.call(listing)

    def iterate(self, agent_id: str, **query: Unpack[models.CredentialQuery]) -> Iterator[models.Credential]:
        listing = _listing(["agents", agent_id, "credentials"], models.Credential.from_json, query)
        return self._iterate(listing, lambda credential: credential.credential_id)

    def rotate(
        self, agent_id: str, credential_id: str, *, revoke_tokens: bool = False, **rotation: Unpack[models.Rotation]
    ) -> models.CredentialWithSecret:
        path = ["agents", agent_id, "credentials", credential_id, "rotate"]
        query = {"revokeTokens": revoke_tokens}
        return self._session.call(Call("POST", path, models.CredentialWithSecret.from_json, query, rotation))

    def revoke(self, agent_id: str, credential_id: str, *, revoke_tokens: bool = False) -> None:
        path = ["agents", agent_id, "credentials", credential_id]
        self._session.call(Call("DELETE", path, nothing, {"revokeTokens": revoke_tokens}))


class Tokens(Section):
    def get(self, resource: str | None = None, scopes: Sequence[str] | None = None) -> AccessToken:
        """From the cache, until 60 s before it expires. Without a resource, it is for AgentIdP's own API."""
        return self._session.token(resource, scopes)

    def introspect(self, token: str) -> models.Introspection:
        read = models.Introspection.from_json
        call = Call("POST", ["token", "introspect"], read, form={"token": token}, is_repeatable=True)
        return self._session.call(call)

    def revoke(self, token: str) -> None:
        call = Call("POST", ["token", "revoke"], nothing, form={"token": token}, is_repeatable=True)
        try:
            self._session.call(call)
        finally:
            # A call that failed may have taken effect.
            self._session.forget(token)


class Audit(Section):
    def query(self, **query: Unpack[models.AuditQuery]) -> Page[models.AuditEvent]:
        return self._session.call(_listing(["audit"], models.AuditEvent.from_json, query))

    def iterate(self, **query: Unpack[models.AuditQuery]) -> Iterator[models.AuditEvent]:
        if query.get("after") is not None:
            return self._follow({"limit": 100, **query})
        return self._iterate(_listing(["audit"], models.AuditEvent.from_json, query), lambda event: event.event_id)

    def _follow(self, query: models.AuditQuery) -> Iterator[models.AuditEvent]:
        """By sequence number, because with `after` the server stops counting at 10,000."""
        while True:
            page = self.query(**query)
            for event in page.data:
                yield event
            if len(page.data) < page.limit:
                return
            query = {**query, "page": 1, "offset": 0, "after": page.data[-1].sequence}

    def get(self, event_id: str) -> models.AuditEvent:
        return self._session.call(Call("GET", ["audit", event_id], models.AuditEvent.from_json))

    def verify(self, **dates: Unpack[models.DateRange]) -> models.AuditVerification:
        read = models.AuditVerification.from_json
        return self._session.call(Call("GET", ["audit", "verify"], read, dates, timeout=VERIFY_TIMEOUT))


class Delegations(Section):
    def delegate(self, **delegation: Unpack[models.NewDelegation]) -> models.IssuedDelegation:
        path = ["oauth2", "token", "delegate"]
        call = Call("POST", path, models.IssuedDelegation.from_json, body=delegation, is_snake_case=True)
        return self._session.call(call)

    def verify(self, token: str) -> models.DelegationVerdict:
        path = ["oauth2", "token", "verify-delegation"]
        call = Call("POST", path, models.DelegationVerdict.from_json, body={"token": token}, is_repeatable=True)
        return self._session.call(call)

    def revoke(self, chain_id: str) -> None:
        """Ends the link and all below it."""
        self._session.call(Call("DELETE", ["delegation-chains", chain_id], nothing))

    def exchange(
        self, subject_token: str, resource: str | None = None, scopes: Sequence[str] | None = None
    ) -> models.TokenResponse:
        """RFC 8693: a token with which this agent acts for the subject. Each call makes a new link."""
        form = {
            "grant_type": "urn:ietf:params:oauth:grant-type:token-exchange",
            "subject_token": subject_token,
            "subject_token_type": "urn:ietf:params:oauth:token-type:access_token",
            "resource": resource,
            "scope": join_scopes(scopes),
        }
        return self._session.request_token(form, is_repeatable=False)


class Marketplace(Section):
    def search(self, **query: Unpack[models.MarketplaceQuery]) -> Page[models.MarketplaceEntry]:
        return self._session.call(_listing(["marketplace", "agents"], models.MarketplaceEntry.from_json, query))

    def iterate(self, **query: Unpack[models.MarketplaceQuery]) -> Iterator[models.MarketplaceEntry]:
        listing = _listing(["marketplace", "agents"], models.MarketplaceEntry.from_json, query)
        return self._iterate(listing, lambda entry: entry.agent_id)
