# Made from _async/acting.py by `npm run sdk:generate`.
from __future__ import annotations

import json
import time
from collections.abc import Mapping, Sequence
from typing import Any


from .._callers import Caller, token_of
from .._errors import AgentIdPError, invalid_argument
from .._tokens import AccountToken, exchange_form, join_scopes, organization_of, read_account_token, read_token
from ..models import BackchannelResponse, TokenResponse
from .section import Section

CIBA_GRANT = "urn:openid:params:grant-type:ciba"

SLOW_DOWN = 5
"""In seconds (CIBA §11)."""


def _as_json(details: Sequence[Mapping[str, Any]]) -> str:
    try:
        # The server limits their size, which spaces and escapes would add to.
        return json.dumps([{**each} for each in details], allow_nan=False, ensure_ascii=False, separators=(",", ":"))
    except (RecursionError, TypeError, ValueError) as error:
        raise invalid_argument("details must be a list of dicts that can be sent as JSON") from error


class Acting(Section):
    """What an agent does for a person. Give a token from here to `client.auth`, which adds any DPoP proofs."""

    def call_onward(
        self, caller: Caller | str, resource: str, scopes: Sequence[str] | None = None
    ) -> TokenResponse:
        """A token for another API, for the person who called this agent's server. None is cached."""
        return self._session.request_token(exchange_form(token_of(caller), resource, scopes), is_repeatable=True)

    def ask_approval(
        self,
        person: str,
        details: Sequence[Mapping[str, Any]],
        *,
        resource: str | None = None,
        scopes: Sequence[str] | None = None,
        message: str | None = None,
        expires_in: int | None = None,
    ) -> TokenResponse:
        """Asks a person, by id or email, to approve one action, and waits for the token that carries it.

        They have `expires_in` seconds, 600 by default. It raises `access_denied` or `expired_token`.
        """
        session = self._session
        form = {
            "login_hint": person,
            "authorization_details": _as_json(details),
            "resource": resource,
            "scope": join_scopes(scopes),
            "binding_message": message,
            "requested_expiry": expires_in,
        }
        issuer = self._own_issuer_path()
        asked = session.send_form([*issuer, "backchannel"], form, BackchannelResponse.from_json, dpop=False)
        poll = {"grant_type": CIBA_GRANT, "auth_req_id": asked.auth_req_id}
        deadline, pause = time.monotonic() + asked.expires_in, asked.interval
        while True:
            time.sleep(pause)
            try:
                return session.send_form([*issuer, "token"], poll, read_token)
            except AgentIdPError as error:
                is_undecided = error.code in ("authorization_pending", "slow_down")
                # The request outlasts an outage, so the wait does too.
                if not is_undecided and not (error.is_transient and time.monotonic() < deadline):
                    raise
                if error.code == "slow_down":
                    pause += SLOW_DOWN

    def connected_account(self, caller: Caller | str, provider: str) -> AccountToken:
        """The access token of the caller's account at the provider with this identifier.

        If they have none, it raises `interaction_required`, whose `interaction_uri` is where they connect one.
        """
        session, form = self._session, exchange_form(token_of(caller), provider, None)
        return session.send_form(session.addresses.token_path, form, read_account_token, is_repeatable=True)

    def _own_issuer_path(self) -> list[str]:
        """A client that logs in at the shared issuer learns its organization from a token."""
        if path := self._session.addresses.organization_path:
            return path.split("/")[1:]
        return ["o", organization_of(self._session.token(None, ["approvals:request"]))]
