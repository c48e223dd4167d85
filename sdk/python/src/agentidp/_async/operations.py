# Made from the OpenAPI document by `npm run sdk:generate`.
from __future__ import annotations

import builtins
from collections.abc import AsyncIterator, Sequence
from operator import attrgetter
from typing import Any

from typing_extensions import Unpack

from .. import models
from .._pages import Page, page_of
from .._values import as_is, list_of
from .._wire import Call, nothing, on_wire, without_none
from .section import AsyncSection


class AsyncTokens(AsyncSection):
    async def introspect(self, token: str, *, token_type_hint: str | None = None) -> models.Introspection:
        """Ask whether a token is live (RFC 7662). A token that is expired, revoked, malformed or another organization's is simply not active."""
        return await self._session.call(Call("POST", ["token", "introspect"], models.Introspection.from_json, form=without_none({"token": token, "token_type_hint": token_type_hint}), is_repeatable=True))

    async def spend(self, token: str, *, token_type_hint: str | None = None) -> models.Introspection:
        """Use up a token that a person approved. It answers as introspection does, and ends the token. So of all calls for one token, at most one is told that it is active. Works while Postgres is down."""
        return await self._session.call(Call("POST", ["token", "spend"], models.Introspection.from_json, form=without_none({"token": token, "token_type_hint": token_type_hint})))

    async def revoke(self, token: str, *, token_type_hint: str | None = None) -> None:
        """Revoke a token (RFC 7009), and all that derive from it. An agent may revoke the tokens that it holds or has delegated. Others need `org:admin`. A client revokes the refresh and access tokens that it holds for a person, and a public one needs only its `client_id`."""
        await self._session.call(Call("POST", ["token", "revoke"], nothing, form=without_none({"token": token, "token_type_hint": token_type_hint}), is_repeatable=True))

    async def revocations(self, **query: Unpack[models.ReadRevocationsQuery]) -> models.RevocationFeed:
        """Follow what is revoked and has not yet expired. Outside the rate and the call quota. An agent may have 100 calls waiting, and an organization 1,000. With `Upgrade: websocket` it answers 101 and sends the feed over that socket."""
        return await self._session.call(Call("GET", ["revocations"], models.RevocationFeed.from_json, query=on_wire("ReadRevocationsQuery", query), timeout=35.0))

    async def user_info(self) -> dict[str, Any]:
        """Who the token's person or agent is (OpenID Connect Core §5.3). It also takes a person's token for a resource, if that has the scope `openid`."""
        return await self._session.call(Call("GET", ["userinfo"], as_is))


class AsyncAgents(AsyncSection):
    async def self(self) -> models.AgentInfo:
        """The caller's own claims. A delegated token gets only its own claims, since whoever delegated it may be the one who is calling."""
        return await self._session.call(Call("GET", ["agent-info"], models.AgentInfo.from_json))

    async def register(self, **body: Unpack[models.NewAgent]) -> models.Agent:
        """Register an agent."""
        return await self._session.call(Call("POST", ["agents"], models.Agent.from_json, body=on_wire("NewAgent", body)))

    async def list(self, **query: Unpack[models.AgentQuery]) -> Page[models.Agent]:
        """List agents, newest first."""
        return await self._session.call(Call("GET", ["agents"], page_of(models.Agent.from_json), query=on_wire("AgentQuery", query)))

    def iterate(self, **query: Unpack[models.AgentQuery]) -> AsyncIterator[models.Agent]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["agents"], page_of(models.Agent.from_json), query=on_wire("AgentQuery", query)), attrgetter("agent_id", "organization_id"))

    async def get(self, agent_id: str) -> models.Agent:
        """Read an agent."""
        return await self._session.call(Call("GET", ["agents", agent_id], models.Agent.from_json))

    async def update(self, agent_id: str, **body: Unpack[models.AgentChanges]) -> models.Agent:
        """Change, suspend or reactivate an agent. Suspending it or removing a scope ends its live tokens. A call that does nothing else is a stop, and works while Postgres is down. Reactivating it brings no token back."""
        return await self._session.call(Call("PATCH", ["agents", agent_id], models.Agent.from_json, body=on_wire("AgentChanges", body)))

    async def decommission(self, agent_id: str) -> None:
        """Decommission an agent for good. Ends its tokens and revokes its credentials. The record stays. Works while Postgres is down."""
        await self._session.call(Call("DELETE", ["agents", agent_id], nothing))

    async def revoke_tokens(self, agent_id: str) -> None:
        """End all of an agent's live tokens. Works while Postgres is down. The agent can get new tokens at once."""
        await self._session.call(Call("POST", ["agents", agent_id, "revoke-tokens"], nothing))

    async def suspend_many(self, **body: Unpack[models.AgentSelection]) -> models.BulkSuspension:
        """Suspend many agents at once. It never suspends the caller, and works while Postgres is down. An agent whose owner or environment a non-admin has changed is found by the earlier value too."""
        return await self._session.call(Call("POST", ["agents", "suspend"], models.BulkSuspension.from_json, body=on_wire("AgentSelection", body)))

    async def default_limits(self) -> dict[str, Any]:
        """Read the limits of each agent that has none of its own."""
        return await self._session.call(Call("GET", ["agent-limits"], as_is))

    async def replace_default_limits(self, **body: Unpack[models.AgentLimits]) -> dict[str, Any]:
        """Replace the limits of each agent that has none of its own. They hold at once, and count what was used earlier today. An empty object removes them."""
        return await self._session.call(Call("PUT", ["agent-limits"], as_is, body=on_wire("AgentLimits", body)))

    async def card(self, agent_id: str) -> models.AgentCard:
        """An agent's identity card, in AgentIdP's own format."""
        return await self._session.call(Call("GET", ["agents", agent_id, "card"], models.AgentCard.from_json))


class AsyncDiscovery(AsyncSection):
    async def get_server_metadata(self) -> dict[str, Any]:
        """Authorization server metadata (RFC 8414)."""
        return await self._session.call(Call("GET", [".well-known", "oauth-authorization-server"], as_is, base=self._session.root, is_public=True))

    async def get_open_id_configuration(self) -> dict[str, Any]:
        """OpenID Provider metadata."""
        return await self._session.call(Call("GET", [".well-known", "openid-configuration"], as_is, base=self._session.root, is_public=True))

    async def get_organization_server_metadata(self, organization_id: str) -> dict[str, Any]:
        """Authorization server metadata of an organization's own issuer (RFC 8414)."""
        return await self._session.call(Call("GET", [".well-known", "oauth-authorization-server", "o", organization_id], as_is, base=self._session.root, is_public=True))

    async def get_organization_open_id_configuration(self, organization_id: str) -> dict[str, Any]:
        """OpenID Provider metadata of an organization's own issuer."""
        return await self._session.call(Call("GET", ["o", organization_id, ".well-known", "openid-configuration"], as_is, base=self._session.root, is_public=True))

    async def get_key_set(self) -> models.KeySet:
        """The keys that verify tokens, and the next one."""
        return await self._session.call(Call("GET", [".well-known", "jwks.json"], models.KeySet.from_json, base=self._session.root, is_public=True))

    async def get_open_api_document(self) -> dict[str, Any]:
        """This document."""
        return await self._session.call(Call("GET", ["openapi.json"], as_is, base=self._session.root, is_public=True))


class AsyncCredentials(AsyncSection):
    async def generate(self, agent_id: str, **body: Unpack[models.NewCredential]) -> models.CredentialWithSecret:
        """Give an agent a secret."""
        return await self._session.call(Call("POST", ["agents", agent_id, "credentials"], models.CredentialWithSecret.from_json, body=on_wire("NewCredential", body)))

    async def list(self, agent_id: str, **query: Unpack[models.CredentialQuery]) -> Page[models.Credential]:
        """List an agent's credentials, newest first."""
        return await self._session.call(Call("GET", ["agents", agent_id, "credentials"], page_of(models.Credential.from_json), query=on_wire("CredentialQuery", query)))

    def iterate(self, agent_id: str, **query: Unpack[models.CredentialQuery]) -> AsyncIterator[models.Credential]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["agents", agent_id, "credentials"], page_of(models.Credential.from_json), query=on_wire("CredentialQuery", query)), attrgetter("credential_id", "client_id"))

    async def expiring(self, **query: Unpack[models.ListExpiringCredentialsQuery]) -> Page[models.Credential]:
        """List all agents' credentials that expire before a time, soonest first. Those that have expired are listed until they are rotated or revoked."""
        return await self._session.call(Call("GET", ["expiring-credentials"], page_of(models.Credential.from_json), query=on_wire("ListExpiringCredentialsQuery", query)))

    def iterate_expiring(self, **query: Unpack[models.ListExpiringCredentialsQuery]) -> AsyncIterator[models.Credential]:
        """Every item of `expiring`."""
        return self._iterate(Call("GET", ["expiring-credentials"], page_of(models.Credential.from_json), query=on_wire("ListExpiringCredentialsQuery", query)), attrgetter("credential_id", "client_id"))

    async def rotate(self, agent_id: str, credential_id: str, *, revoke_tokens: bool | None = None, **body: Unpack[models.Rotation]) -> models.CredentialWithSecret:
        """Replace a credential's secret. The old secret ends at once, or after the grace period. Tokens already issued live on by default."""
        return await self._session.call(Call("POST", ["agents", agent_id, "credentials", credential_id, "rotate"], models.CredentialWithSecret.from_json, query=without_none({"revokeTokens": revoke_tokens}), body=on_wire("Rotation", body)))

    async def revoke(self, agent_id: str, credential_id: str, *, revoke_tokens: bool | None = None) -> None:
        """Revoke a credential. Works while Postgres is down. Tokens already issued live on by default."""
        await self._session.call(Call("DELETE", ["agents", agent_id, "credentials", credential_id], nothing, query=without_none({"revokeTokens": revoke_tokens})))


class AsyncAgentKeys(AsyncSection):
    async def add(self, agent_id: str, jwk: dict[str, Any]) -> models.AgentKey:
        """Register a public key for private_key_jwt."""
        return await self._session.call(Call("POST", ["agents", agent_id, "keys"], models.AgentKey.from_json, body=without_none({"jwk": jwk})))

    async def list(self, agent_id: str, **query: Unpack[models.ListAgentKeysQuery]) -> Page[models.AgentKey]:
        """List an agent's public keys, newest first."""
        return await self._session.call(Call("GET", ["agents", agent_id, "keys"], page_of(models.AgentKey.from_json), query=on_wire("ListAgentKeysQuery", query)))

    def iterate(self, agent_id: str, **query: Unpack[models.ListAgentKeysQuery]) -> AsyncIterator[models.AgentKey]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["agents", agent_id, "keys"], page_of(models.AgentKey.from_json), query=on_wire("ListAgentKeysQuery", query)), attrgetter("key_id", "agent_id"))

    async def remove(self, agent_id: str, key_id: str, *, revoke_tokens: bool | None = None) -> None:
        """Remove a public key. Works while Postgres is down. Tokens already issued live on by default."""
        await self._session.call(Call("DELETE", ["agents", agent_id, "keys", key_id], nothing, query=without_none({"revokeTokens": revoke_tokens})))


class AsyncTrustRules(AsyncSection):
    async def add(self, agent_id: str, **body: Unpack[models.NewTrustRule]) -> models.TrustRule:
        """Let a workload log in as an agent, with its platform's token."""
        return await self._session.call(Call("POST", ["agents", agent_id, "trust-rules"], models.TrustRule.from_json, body=on_wire("NewTrustRule", body)))

    async def list(self, agent_id: str, **query: Unpack[models.ListTrustRulesQuery]) -> Page[models.TrustRule]:
        """List an agent's trust rules, newest first."""
        return await self._session.call(Call("GET", ["agents", agent_id, "trust-rules"], page_of(models.TrustRule.from_json), query=on_wire("ListTrustRulesQuery", query)))

    def iterate(self, agent_id: str, **query: Unpack[models.ListTrustRulesQuery]) -> AsyncIterator[models.TrustRule]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["agents", agent_id, "trust-rules"], page_of(models.TrustRule.from_json), query=on_wire("ListTrustRulesQuery", query)), attrgetter("rule_id", "agent_id"))

    async def check(self, agent_id: str, token: str) -> models.TrustRuleCheck:
        """Find out which trust rule a workload's token matches, or why each does not. It logs no one in. A token that has expired is still compared."""
        return await self._session.call(Call("POST", ["agents", agent_id, "trust-rules", "check"], models.TrustRuleCheck.from_json, body=without_none({"token": token})))

    async def remove(self, agent_id: str, rule_id: str, *, revoke_tokens: bool | None = None) -> None:
        """Remove a trust rule. Works while Postgres is down. Tokens already issued live on by default."""
        await self._session.call(Call("DELETE", ["agents", agent_id, "trust-rules", rule_id], nothing, query=without_none({"revokeTokens": revoke_tokens})))


class AsyncPeople(AsyncSection):
    async def invite(self, **body: Unpack[models.NewPerson]) -> models.InvitedPerson:
        """Invite a person. No mail is sent. Give them the `signInUrl` yourself."""
        return await self._session.call(Call("POST", ["people"], models.InvitedPerson.from_json, body=on_wire("NewPerson", body)))

    async def list(self, **query: Unpack[models.ListPeopleQuery]) -> Page[models.Person]:
        """List people, newest first. Works while Postgres is down."""
        return await self._session.call(Call("GET", ["people"], page_of(models.Person.from_json), query=on_wire("ListPeopleQuery", query)))

    def iterate(self, **query: Unpack[models.ListPeopleQuery]) -> AsyncIterator[models.Person]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["people"], page_of(models.Person.from_json), query=on_wire("ListPeopleQuery", query)), attrgetter("person_id"))

    async def names(self, **query: Unpack[models.ListPersonNamesQuery]) -> Page[models.PersonName]:
        """The names of all people, also of those who were removed. For showing who a `person:{id}` in the audit log is."""
        return await self._session.call(Call("GET", ["person-names"], page_of(models.PersonName.from_json), query=on_wire("ListPersonNamesQuery", query)))

    def iterate_names(self, **query: Unpack[models.ListPersonNamesQuery]) -> AsyncIterator[models.PersonName]:
        """Every item of `names`."""
        return self._iterate(Call("GET", ["person-names"], page_of(models.PersonName.from_json), query=on_wire("ListPersonNamesQuery", query)), attrgetter("person_id"))

    async def get(self, person_id: str) -> models.Person:
        """Read a person."""
        return await self._session.call(Call("GET", ["people", person_id], models.Person.from_json))

    async def update(self, person_id: str, **body: Unpack[models.PersonChanges]) -> models.Person:
        """Change, suspend or reactivate a person. Suspending them ends their sessions, links and tokens. A call that only suspends or removes scopes is a stop, and works while Postgres is down."""
        return await self._session.call(Call("PATCH", ["people", person_id], models.Person.from_json, body=on_wire("PersonChanges", body)))

    async def remove(self, person_id: str) -> None:
        """Remove a person for good. Ends their sessions, links, passkeys, connected accounts and tokens, also while Postgres is down. The agents that they sponsor go on: find those with `GET /agents?sponsorId=`."""
        await self._session.call(Call("DELETE", ["people", person_id], nothing))

    async def create_sign_in_link(self, person_id: str) -> models.SignInLink:
        """Make a sign-in link for a person. For someone who has signed in before, an admin's link is a recovery: it ends their sessions, passkeys, connected accounts and tokens, and unbinds their company identity. A suspended person's link works once they are reactivated. A link that people make for themselves ends nothing, and ends with the session that made it."""
        return await self._session.call(Call("POST", ["people", person_id, "sign-in-link"], models.SignInLink.from_json))


class AsyncOrganizations(AsyncSection):
    async def create_sign_in_link(self, organization_id: str, **body: Unpack[models.FirstPerson]) -> models.SignInLink:
        """Make a sign-in link for an organization's admin. For the local stack, and for an organization that is locked out. It invites an admin with that email if there is none. It is no recovery, and works even where company sign-in is required."""
        return await self._session.call(Call("POST", ["organizations", organization_id, "sign-in-link"], models.SignInLink.from_json, body=on_wire("FirstPerson", body)))

    async def create(self, **body: Unpack[models.NewOrganization]) -> models.FoundedOrganization:
        """Create an organization and its first admin agent."""
        return await self._session.call(Call("POST", ["organizations"], models.FoundedOrganization.from_json, body=on_wire("NewOrganization", body)))

    async def list(self, **query: Unpack[models.ListOrganizationsQuery]) -> Page[models.Organization]:
        """List organizations, newest first."""
        return await self._session.call(Call("GET", ["organizations"], page_of(models.Organization.from_json), query=on_wire("ListOrganizationsQuery", query)))

    def iterate(self, **query: Unpack[models.ListOrganizationsQuery]) -> AsyncIterator[models.Organization]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["organizations"], page_of(models.Organization.from_json), query=on_wire("ListOrganizationsQuery", query)), attrgetter("organization_id"))

    async def sign_up(self, **body: Unpack[models.SignUpBody]) -> models.FoundedOrganization:
        """Create an organization on the free tier. Only where `OPEN_SIGNUP` is set. 5 an hour for each address."""
        return await self._session.call(Call("POST", ["signup"], models.FoundedOrganization.from_json, body=on_wire("SignUpBody", body), is_public=True))

    async def get_sign_up_status(self) -> models.SignUpStatus:
        """Whether anyone may create an organization."""
        return await self._session.call(Call("GET", ["signup"], models.SignUpStatus.from_json, is_public=True))

    async def get(self, organization_id: str) -> models.Organization:
        """Read an organization."""
        return await self._session.call(Call("GET", ["organizations", organization_id], models.Organization.from_json))

    async def update(self, organization_id: str, **body: Unpack[models.OrganizationChanges]) -> models.Organization:
        """Change, suspend or reactivate an organization. Suspending it ends all of its tokens. Reactivating it brings none back."""
        return await self._session.call(Call("PATCH", ["organizations", organization_id], models.Organization.from_json, body=on_wire("OrganizationChanges", body)))

    async def own(self) -> models.OwnOrganization:
        """The caller's organization, and its own issuer."""
        return await self._session.call(Call("GET", ["organization"], models.OwnOrganization.from_json))

    async def create_admin(self, organization_id: str) -> models.Admin:
        """Make a new admin agent for an organization that is locked out."""
        return await self._session.call(Call("POST", ["organizations", organization_id, "admin"], models.Admin.from_json))

    async def rebuild(self, organization_id: str) -> None:
        """Reload an organization's object from Postgres. For after Postgres was restored. It ends all of the organization's tokens, and erases the object if Postgres no longer has the organization. 202 if it is still under way."""
        await self._session.call(Call("POST", ["organizations", organization_id, "rebuild"], nothing))


class AsyncMe(AsyncSection):
    async def get(self) -> models.Person:
        """The person who is signed in."""
        return await self._session.call(Call("GET", ["me"], models.Person.from_json))

    async def sessions(self, **query: Unpack[models.ListOwnSessionsQuery]) -> Page[models.Session]:
        """List one's own sessions, newest first."""
        return await self._session.call(Call("GET", ["me", "sessions"], page_of(models.Session.from_json), query=on_wire("ListOwnSessionsQuery", query)))

    def iterate_sessions(self, **query: Unpack[models.ListOwnSessionsQuery]) -> AsyncIterator[models.Session]:
        """Every item of `sessions`."""
        return self._iterate(Call("GET", ["me", "sessions"], page_of(models.Session.from_json), query=on_wire("ListOwnSessionsQuery", query)), attrgetter("session_id"))

    async def end_session(self, session_id: str) -> None:
        """End one of one's own sessions, and its tokens."""
        await self._session.call(Call("DELETE", ["me", "sessions", session_id], nothing))

    async def passkeys(self, **query: Unpack[models.ListOwnPasskeysQuery]) -> Page[models.Passkey]:
        """List one's own passkeys, newest first."""
        return await self._session.call(Call("GET", ["me", "passkeys"], page_of(models.Passkey.from_json), query=on_wire("ListOwnPasskeysQuery", query)))

    def iterate_passkeys(self, **query: Unpack[models.ListOwnPasskeysQuery]) -> AsyncIterator[models.Passkey]:
        """Every item of `passkeys`."""
        return self._iterate(Call("GET", ["me", "passkeys"], page_of(models.Passkey.from_json), query=on_wire("ListOwnPasskeysQuery", query)), attrgetter("passkey_id"))

    async def add_passkey(self, **body: Unpack[models.NewPasskey]) -> models.Passkey:
        """Answer that challenge, and add the passkey."""
        return await self._session.call(Call("POST", ["me", "passkeys"], models.Passkey.from_json, body=on_wire("NewPasskey", body)))

    async def begin_passkey(self) -> models.PasskeyChallenge:
        """Get a challenge for `navigator.credentials.create()`."""
        return await self._session.call(Call("POST", ["me", "passkeys", "options"], models.PasskeyChallenge.from_json))

    async def remove_passkey(self, passkey_id: str) -> None:
        """Remove one of one's own passkeys. Works while Postgres is down. The sessions that it began go on until they are ended."""
        await self._session.call(Call("DELETE", ["me", "passkeys", passkey_id], nothing))


class AsyncSso(AsyncSection):
    async def get(self) -> models.SsoSetting:
        """Read how people sign in through the company's provider."""
        return await self._session.call(Call("GET", ["sso"], models.SsoSetting.from_json))

    async def replace(self, **body: Unpack[models.NewSsoSetting]) -> models.SsoSetting:
        """Let people sign in through the company's OpenID Connect provider. `required` holds admins only once an admin has signed in with this issuer, client and secret."""
        return await self._session.call(Call("PUT", ["sso"], models.SsoSetting.from_json, body=on_wire("NewSsoSetting", body)))

    async def delete(self) -> None:
        """Turn company sign-in off. People lose what their groups gave them. They stay bound to their identities, should it be turned on again."""
        await self._session.call(Call("DELETE", ["sso"], nothing))


class AsyncClients(AsyncSection):
    async def register(self, organization_id: str, **body: Any) -> models.RegisteredClient:
        """Register a client for the authorization code flow (RFC 7591). Nothing is stored, and the client gets nothing until a person consents. Metadata that cannot be used is dropped."""
        return await self._session.call(Call("POST", ["o", organization_id, "register"], models.RegisteredClient.from_json, body=body, base=self._session.root, is_public=True))


class AsyncGrants(AsyncSection):
    async def get_client_policy(self) -> models.ClientPolicy:
        """Read which clients people may consent to."""
        return await self._session.call(Call("GET", ["client-policy"], models.ClientPolicy.from_json))

    async def replace_client_policy(self, **body: Unpack[models.ClientPolicyInput]) -> models.ClientPolicy:
        """Replace which clients people may consent to. The grants of a client that it no longer allows end, with their tokens."""
        return await self._session.call(Call("PUT", ["client-policy"], models.ClientPolicy.from_json, body=on_wire("ClientPolicyInput", body)))

    async def list(self, **query: Unpack[models.ListGrantsQuery]) -> Page[models.Grant]:
        """List what people have let clients do, newest first. An admin sees all grants, and other people their own. Works while Postgres is down."""
        return await self._session.call(Call("GET", ["grants"], page_of(models.Grant.from_json), query=on_wire("ListGrantsQuery", query)))

    def iterate(self, **query: Unpack[models.ListGrantsQuery]) -> AsyncIterator[models.Grant]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["grants"], page_of(models.Grant.from_json), query=on_wire("ListGrantsQuery", query)), attrgetter("grant_id", "person_id", "client_id"))

    async def revoke(self, grant_id: str) -> None:
        """End a grant, with its refresh and access tokens. For its person, or an admin. Works while Postgres is down."""
        await self._session.call(Call("DELETE", ["grants", grant_id], nothing))


class AsyncApprovals(AsyncSection):
    async def request(self, organization_id: str, **body: Unpack[models.RequestApprovalBody]) -> models.BackchannelResponse:
        """Ask a person to approve one action (CIBA). For an agent with the scope `approvals:request`, which then polls the organization's token endpoint. The answer is the same whether or not the person exists. Works while Postgres is down."""
        return await self._session.call(Call("POST", ["o", organization_id, "backchannel"], models.BackchannelResponse.from_json, form=on_wire("RequestApprovalBody", body), base=self._session.root, is_login=True))

    async def list(self, **query: Unpack[models.ListApprovalsQuery]) -> Page[models.Approval]:
        """List the actions that wait for one's own approval, newest first. Works while Postgres is down."""
        return await self._session.call(Call("GET", ["approvals"], page_of(models.Approval.from_json), query=on_wire("ListApprovalsQuery", query)))

    def iterate(self, **query: Unpack[models.ListApprovalsQuery]) -> AsyncIterator[models.Approval]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["approvals"], page_of(models.Approval.from_json), query=on_wire("ListApprovalsQuery", query)), attrgetter("approval_id", "agent_id"))

    async def get_policy(self) -> models.ApprovalPolicy:
        """Read how people must have signed in to approve."""
        return await self._session.call(Call("GET", ["approval-policy"], models.ApprovalPolicy.from_json))

    async def replace_policy(self, **body: Unpack[models.ApprovalPolicyInput]) -> models.ApprovalPolicy:
        """Replace how people must have signed in to approve."""
        return await self._session.call(Call("PUT", ["approval-policy"], models.ApprovalPolicy.from_json, body=on_wire("ApprovalPolicyInput", body)))


class AsyncResources(AsyncSection):
    async def create(self, **body: Unpack[models.NewResource]) -> models.Resource:
        """Register an API or MCP server that agents call. Any organization may register any identifier. Under the shared issuer, only the first to do so gets tokens for it."""
        return await self._session.call(Call("POST", ["resources"], models.Resource.from_json, body=on_wire("NewResource", body)))

    async def list(self, **query: Unpack[models.ListResourcesQuery]) -> Page[models.Resource]:
        """List resources, newest first."""
        return await self._session.call(Call("GET", ["resources"], page_of(models.Resource.from_json), query=on_wire("ListResourcesQuery", query)))

    def iterate(self, **query: Unpack[models.ListResourcesQuery]) -> AsyncIterator[models.Resource]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["resources"], page_of(models.Resource.from_json), query=on_wire("ListResourcesQuery", query)), attrgetter("resource_id"))

    async def get(self, resource_id: str) -> models.Resource:
        """Read a resource."""
        return await self._session.call(Call("GET", ["resources", resource_id], models.Resource.from_json))

    async def update(self, resource_id: str, **body: Unpack[models.ResourceChanges]) -> models.Resource:
        """Change a resource. Removing a scope, an entry of `mayCall` or a type of details, replacing its agent, or starting to require DPoP or proven actors, ends the live tokens for it, and those that were derived from them."""
        return await self._session.call(Call("PATCH", ["resources", resource_id], models.Resource.from_json, body=on_wire("ResourceChanges", body)))

    async def delete(self, resource_id: str) -> None:
        """Delete a resource, and end the tokens for it."""
        await self._session.call(Call("DELETE", ["resources", resource_id], nothing))

    async def release_identifier(self, identifier: str) -> None:
        """Take an identifier from the organization that has it under the shared issuer. That organization's resource is deleted, if there is one. The next to register the identifier gets it."""
        await self._session.call(Call("DELETE", ["resource-identifiers"], nothing, query=without_none({"identifier": identifier})))


class AsyncProviders(AsyncSection):
    async def create(self, **body: Unpack[models.NewProvider]) -> models.Provider:
        """Add a third party at which people can connect their accounts. Without a `preset`, it needs `name`, `identifier`, `authorizationEndpoint` and `tokenEndpoint`."""
        return await self._session.call(Call("POST", ["providers"], models.Provider.from_json, body=on_wire("NewProvider", body)))

    async def list(self, **query: Unpack[models.ListProvidersQuery]) -> Page[models.Provider]:
        """List providers, newest first."""
        return await self._session.call(Call("GET", ["providers"], page_of(models.Provider.from_json), query=on_wire("ListProvidersQuery", query)))

    def iterate(self, **query: Unpack[models.ListProvidersQuery]) -> AsyncIterator[models.Provider]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["providers"], page_of(models.Provider.from_json), query=on_wire("ListProvidersQuery", query)), attrgetter("provider_id", "client_id"))

    async def get(self, provider_id: str) -> models.Provider:
        """Read a provider."""
        return await self._session.call(Call("GET", ["providers", provider_id], models.Provider.from_json))

    async def update(self, provider_id: str, **body: Unpack[models.ProviderChanges]) -> models.Provider:
        """Change a provider. Changing an endpoint or `clientId` disconnects its accounts, and a new `clientSecret` does not. An agent or a scope that is added counts for a person once they have connected again."""
        return await self._session.call(Call("PATCH", ["providers", provider_id], models.Provider.from_json, body=on_wire("ProviderChanges", body)))

    async def delete(self, provider_id: str) -> None:
        """Delete a provider, and disconnect its accounts."""
        await self._session.call(Call("DELETE", ["providers", provider_id], nothing))


class AsyncConnectedAccounts(AsyncSection):
    async def list(self, **query: Unpack[models.ListConnectedAccountsQuery]) -> Page[models.ConnectedAccount]:
        """List people's accounts at providers, and the agents that have used them, newest first. An admin sees all accounts, and other people their own. Works while Postgres is down."""
        return await self._session.call(Call("GET", ["connected-accounts"], page_of(models.ConnectedAccount.from_json), query=on_wire("ListConnectedAccountsQuery", query)))

    def iterate(self, **query: Unpack[models.ListConnectedAccountsQuery]) -> AsyncIterator[models.ConnectedAccount]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["connected-accounts"], page_of(models.ConnectedAccount.from_json), query=on_wire("ListConnectedAccountsQuery", query)), attrgetter("account_id", "person_id", "provider_id"))

    async def disconnect(self, account_id: str) -> None:
        """Disconnect an account. For its person, or an admin. Works while Postgres or the provider is down. An access token that was handed over lives until the provider ends it, which it is asked to do if it has a `revocationEndpoint`."""
        await self._session.call(Call("DELETE", ["connected-accounts", account_id], nothing))

    async def providers(self, **query: Unpack[models.ListMyProvidersQuery]) -> Page[models.MyProvider]:
        """List the providers at which the person can connect an account, by name."""
        return await self._session.call(Call("GET", ["me", "providers"], page_of(models.MyProvider.from_json), query=on_wire("ListMyProvidersQuery", query)))

    def iterate_providers(self, **query: Unpack[models.ListMyProvidersQuery]) -> AsyncIterator[models.MyProvider]:
        """Every item of `providers`."""
        return self._iterate(Call("GET", ["me", "providers"], page_of(models.MyProvider.from_json), query=on_wire("ListMyProvidersQuery", query)), attrgetter("provider_id"))


class AsyncDelegations(AsyncSection):
    async def delegate(self, **body: Unpack[models.NewDelegation]) -> models.IssuedDelegation:
        """Make a token with which another agent acts for the caller. It never has a scope that the caller lacks, and ends when the caller's token does."""
        return await self._session.call(Call("POST", ["oauth2", "token", "delegate"], models.IssuedDelegation.from_json, body=on_wire("NewDelegation", body)))

    async def verify(self, token: str) -> models.DelegationVerdict:
        """Ask whether a delegated token is live, and who delegated it. For the delegatee, or a caller with `tokens:read`."""
        return await self._session.call(Call("POST", ["oauth2", "token", "verify-delegation"], models.DelegationVerdict.from_json, body=without_none({"token": token}), is_repeatable=True))

    async def list(self, **query: Unpack[models.ListDelegationsQuery]) -> Page[models.Delegation]:
        """List delegations, newest first. Each is listed until about an hour after it expires. The audit log has them for longer."""
        return await self._session.call(Call("GET", ["delegation-chains"], page_of(models.Delegation.from_json), query=on_wire("ListDelegationsQuery", query)))

    def iterate(self, **query: Unpack[models.ListDelegationsQuery]) -> AsyncIterator[models.Delegation]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["delegation-chains"], page_of(models.Delegation.from_json), query=on_wire("ListDelegationsQuery", query)), attrgetter("chain_id", "delegator_id", "delegatee_id"))

    async def revoke(self, chain_id: str) -> None:
        """Revoke a link, and all below it. For a delegator in its chain, or a caller with `org:admin`."""
        await self._session.call(Call("DELETE", ["delegation-chains", chain_id], nothing))


class AsyncPartners(AsyncSection):
    async def create(self, **body: Unpack[models.NewPartner]) -> models.Partner:
        """Trust another identity provider. A `jwks_uri` must load within 5 s."""
        return await self._session.call(Call("POST", ["federation", "partners"], models.Partner.from_json, body=on_wire("NewPartner", body)))

    async def list(self, **query: Unpack[models.ListPartnersQuery]) -> Page[models.Partner]:
        """List partners, newest first."""
        return await self._session.call(Call("GET", ["federation", "partners"], page_of(models.Partner.from_json), query=on_wire("ListPartnersQuery", query)))

    def iterate(self, **query: Unpack[models.ListPartnersQuery]) -> AsyncIterator[models.Partner]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["federation", "partners"], page_of(models.Partner.from_json), query=on_wire("ListPartnersQuery", query)), attrgetter("id"))

    async def get(self, partner_id: str) -> models.Partner:
        """Read a partner."""
        return await self._session.call(Call("GET", ["federation", "partners", partner_id], models.Partner.from_json))

    async def update(self, partner_id: str, **body: Unpack[models.PartnerChanges]) -> models.Partner:
        """Change or suspend a partner. Trusting it less ends the tokens that its tokens were exchanged for. Sending `jwks_uri` loads its keys anew."""
        return await self._session.call(Call("PATCH", ["federation", "partners", partner_id], models.Partner.from_json, body=on_wire("PartnerChanges", body)))

    async def delete(self, partner_id: str) -> None:
        """Stop trusting a partner, and end the tokens that its tokens were exchanged for."""
        await self._session.call(Call("DELETE", ["federation", "partners", partner_id], nothing))

    async def verify(self, token: str) -> models.FederatedToken:
        """Check a partner's token."""
        return await self._session.call(Call("POST", ["federation", "verify"], models.FederatedToken.from_json, body=without_none({"token": token}), is_repeatable=True))


class AsyncDids(AsyncSection):
    async def instance(self) -> models.DidDocument:
        """This server's DID document, with its signing keys."""
        return await self._session.call(Call("GET", [".well-known", "did.json"], models.DidDocument.from_json, base=self._session.root, is_public=True))

    async def document(self, agent_id: str) -> models.DidDocument:
        """An agent's DID document. A decommissioned agent's has no keys, has an `AgentStatus` service, and comes with a 410."""
        return await self._session.call(Call("GET", ["agents", agent_id, "did.json"], models.DidDocument.from_json, base=self._session.root, is_public=True))

    async def resolve(self, agent_id: str) -> models.DidResolution:
        """An agent's DID document, with resolution metadata."""
        return await self._session.call(Call("GET", ["agents", agent_id, "did", "resolve"], models.DidResolution.from_json, is_public=True))


class AsyncMarketplace(AsyncSection):
    async def a2a_card(self, agent_id: str) -> models.A2aCard:
        """The signed A2A card of a public, active agent that has an endpoint."""
        return await self._session.call(Call("GET", ["agents", agent_id, "agent-card.json"], models.A2aCard.from_json, base=self._session.root, is_public=True))

    async def a2a_card_keys(self, agent_id: str) -> models.KeySet:
        """The key that signs an agent's A2A card, for verifiers that resolve no DIDs."""
        return await self._session.call(Call("GET", ["agents", agent_id, "jwks.json"], models.KeySet.from_json, base=self._session.root, is_public=True))

    async def badges(self, agent_id: str) -> models.Badges:
        """The AGNTCY badge of a public, active agent."""
        return await self._session.call(Call("GET", ["v1alpha1", "vc", agent_id, ".well-known", "vcs.json"], models.Badges.from_json, base=self._session.root, is_public=True))

    async def badge_keys(self, **body: Unpack[models.ResolveBadgeKeysBody]) -> models.BadgeKeys:
        """The keys that verify an agent's AGNTCY badges, for as long as it is public and active."""
        return await self._session.call(Call("POST", ["v1alpha1", "id", "resolve"], models.BadgeKeys.from_json, body=on_wire("ResolveBadgeKeysBody", body), base=self._session.root, is_public=True))

    async def search(self, **query: Unpack[models.MarketplaceQuery]) -> Page[models.MarketplaceEntry]:
        """Search the active, public agents of all organizations, newest first."""
        return await self._session.call(Call("GET", ["marketplace", "agents"], page_of(models.MarketplaceEntry.from_json), query=on_wire("MarketplaceQuery", query), is_public=True))

    def iterate(self, **query: Unpack[models.MarketplaceQuery]) -> AsyncIterator[models.MarketplaceEntry]:
        """Every item of `search`."""
        return self._iterate(Call("GET", ["marketplace", "agents"], page_of(models.MarketplaceEntry.from_json), query=on_wire("MarketplaceQuery", query), is_public=True), attrgetter("agent_id"))

    async def get(self, agent_id: str) -> models.MarketplaceEntry:
        """Read one public agent."""
        return await self._session.call(Call("GET", ["marketplace", "agents", agent_id], models.MarketplaceEntry.from_json, is_public=True))


class AsyncRecords(AsyncSection):
    async def create(self, **body: Unpack[models.NewRecord]) -> models.SecretRecord:
        """Store a secret, or name one that is in Vault or Keeper. With a title alone, it is linked to the secret in that store that has that title, once there is exactly one."""
        return await self._session.call(Call("POST", ["records"], models.SecretRecord.from_json, body=on_wire("NewRecord", body)))

    async def list(self, **query: Unpack[models.ListRecordsQuery]) -> Page[models.SecretRecord]:
        """List records, newest first."""
        return await self._session.call(Call("GET", ["records"], page_of(models.SecretRecord.from_json), query=on_wire("ListRecordsQuery", query)))

    def iterate(self, **query: Unpack[models.ListRecordsQuery]) -> AsyncIterator[models.SecretRecord]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["records"], page_of(models.SecretRecord.from_json), query=on_wire("ListRecordsQuery", query)), attrgetter("record_id"))

    async def get(self, record_id: str) -> models.SecretRecord:
        """Read a record, without its value."""
        return await self._session.call(Call("GET", ["records", record_id], models.SecretRecord.from_json))

    async def update(self, record_id: str, **body: Unpack[models.RecordChanges]) -> models.SecretRecord:
        """Change a record's title, value or link. A share that is already issued keeps the earlier value."""
        return await self._session.call(Call("PATCH", ["records", record_id], models.SecretRecord.from_json, body=on_wire("RecordChanges", body)))

    async def delete(self, record_id: str) -> None:
        """Delete a record, and end the requests for it. A secret in Vault or Keeper stays there, and is not discovered again."""
        await self._session.call(Call("DELETE", ["records", record_id], nothing))

    async def sync_status(self) -> models.VaultSyncStatus:
        """The organization's folder in Vault, and how its last sync went."""
        return await self._session.call(Call("GET", ["admin", "vault-sync-status"], models.VaultSyncStatus.from_json))

    async def sync(self) -> models.VaultSyncStatus:
        """Sync the records with Vault now. `lastError` says if it failed."""
        return await self._session.call(Call("POST", ["admin", "vault-sync"], models.VaultSyncStatus.from_json))

    async def rules(self) -> models.AccessRules:
        """Read the rules that decide access requests."""
        return await self._session.call(Call("GET", ["access-rules"], models.AccessRules.from_json))

    async def replace_rules(self, rules: Sequence[models.AccessRuleInput | models.AccessRule]) -> models.AccessRules:
        """Replace the rules that decide access requests. Their order means nothing. They apply to new requests and renewals."""
        return await self._session.call(Call("PUT", ["access-rules"], models.AccessRules.from_json, body=without_none({"rules": on_wire("AccessRuleInput", rules)})))


class AsyncKeeper(AsyncSection):
    async def get(self) -> models.KeeperSetting:
        """How Keeper is set up, without its credentials, and how the last sync went."""
        return await self._session.call(Call("GET", ["keeper"], models.KeeperSetting.from_json))

    async def set(self, **body: Unpack[models.KeeperChanges]) -> models.KeeperSetting:
        """Set Keeper up, or replace its credentials. They are tried first, and then sealed. A field that is left out stays as it is."""
        return await self._session.call(Call("PUT", ["keeper"], models.KeeperSetting.from_json, body=on_wire("KeeperChanges", body)))

    async def delete(self) -> None:
        """Remove Keeper, and end the requests for its records. One-time shares are withdrawn. The records stay, as STALE."""
        await self._session.call(Call("DELETE", ["keeper"], nothing))

    async def sync(self) -> models.KeeperSetting:
        """Sync the records with Keeper now. `lastError` says if it failed."""
        return await self._session.call(Call("POST", ["keeper", "sync"], models.KeeperSetting.from_json))


class AsyncAccessRequests(AsyncSection):
    async def create(self, **body: Unpack[models.NewAccessRequest]) -> models.AccessRequestWithClaim:
        """Ask for a stored secret. The organization's rules decide at once, or leave it to an approver."""
        return await self._session.call(Call("POST", ["access-requests"], models.AccessRequestWithClaim.from_json, body=on_wire("NewAccessRequest", body)))

    async def list(self, **query: Unpack[models.ListAccessRequestsQuery]) -> Page[models.AccessRequest]:
        """List access requests, newest first. An approver or an admin sees all of them, and others their own."""
        return await self._session.call(Call("GET", ["access-requests"], page_of(models.AccessRequest.from_json), query=on_wire("ListAccessRequestsQuery", query)))

    def iterate(self, **query: Unpack[models.ListAccessRequestsQuery]) -> AsyncIterator[models.AccessRequest]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["access-requests"], page_of(models.AccessRequest.from_json), query=on_wire("ListAccessRequestsQuery", query)), attrgetter("request_id", "record_id", "agent_id"))

    async def get(self, request_id: str) -> models.AccessRequest:
        """Read an access request."""
        return await self._session.call(Call("GET", ["access-requests", request_id], models.AccessRequest.from_json))

    async def approve(self, request_id: str, **body: Unpack[models.AccessVerdict]) -> models.AccessRequest:
        """Approve a request or a renewal, and issue it. If the vault fails, it stays APPROVED and is tried again. Nobody approves their own request."""
        return await self._session.call(Call("POST", ["access-requests", request_id, "approve"], models.AccessRequest.from_json, body=on_wire("AccessVerdict", body)))

    async def deny(self, request_id: str, **body: Unpack[models.AccessVerdict]) -> models.AccessRequest:
        """Deny a request or a renewal. A lease whose renewal is denied runs to its end."""
        return await self._session.call(Call("POST", ["access-requests", request_id, "deny"], models.AccessRequest.from_json, body=on_wire("AccessVerdict", body)))

    async def renew(self, request_id: str, **body: Unpack[models.AccessRenewal]) -> models.AccessRequest:
        """Ask for a longer lease. It is decided like a new request. The value is not delivered again."""
        return await self._session.call(Call("POST", ["access-requests", request_id, "renew"], models.AccessRequest.from_json, body=on_wire("AccessRenewal", body)))

    async def release(self, request_id: str) -> models.AccessRequest:
        """End a lease, or withdraw a request."""
        return await self._session.call(Call("POST", ["access-requests", request_id, "release"], models.AccessRequest.from_json))

    async def redeem(self, request_id: str, claim_token: str) -> models.SecretValue:
        """Get the secret's value, once. For the requester only. The fifth wrong claim token ends the request."""
        return await self._session.call(Call("POST", ["access-requests", request_id, "redeem"], models.SecretValue.from_json, body=without_none({"claimToken": claim_token})))


class AsyncAudit(AsyncSection):
    async def query(self, **query: Unpack[models.AuditQuery]) -> Page[models.AuditEvent]:
        """Query the audit log. An event must match every filter. Newest first. With `after`, oldest first, and with filters as well `total` stops at 10,000."""
        return await self._session.call(Call("GET", ["audit"], page_of(models.AuditEvent.from_json), query=on_wire("AuditQuery", query)))

    def iterate(self, **query: Unpack[models.AuditQuery]) -> AsyncIterator[models.AuditEvent]:
        """Every item of `query`."""
        return self._iterate(Call("GET", ["audit"], page_of(models.AuditEvent.from_json), query=on_wire("AuditQuery", query)), attrgetter("event_id"))

    async def verify(self, **query: Unpack[models.DateRange]) -> models.AuditVerification:
        """Check the hash chain. 30 a minute. Only a check without `toDate` reaches the chain's head, and so exposes a log rewritten whole."""
        return await self._session.call(Call("GET", ["audit", "verify"], models.AuditVerification.from_json, query=on_wire("DateRange", query), timeout=300.0))

    async def checkpoint(self) -> models.AuditCheckpoint:
        """Get the chain's head, signed, for an auditor to keep."""
        return await self._session.call(Call("GET", ["audit", "checkpoint"], models.AuditCheckpoint.from_json))

    async def checkpoint_keys(self) -> models.KeySet:
        """The keys that verify checkpoints, however old. Not for tokens: it keeps retired keys for good. A key that was deleted as leaked is left out."""
        return await self._session.call(Call("GET", [".well-known", "audit-jwks.json"], models.KeySet.from_json, base=self._session.root, is_public=True))

    async def get(self, event_id: str) -> models.AuditEvent:
        """Read one event."""
        return await self._session.call(Call("GET", ["audit", event_id], models.AuditEvent.from_json))


class AsyncWebhooks(AsyncSection):
    async def create(self, **body: Unpack[models.NewWebhook]) -> models.WebhookWithSecret:
        """Subscribe to audit events."""
        return await self._session.call(Call("POST", ["webhooks"], models.WebhookWithSecret.from_json, body=on_wire("NewWebhook", body)))

    async def list(self, **query: Unpack[models.ListWebhooksQuery]) -> Page[models.Webhook]:
        """List subscriptions, newest first."""
        return await self._session.call(Call("GET", ["webhooks"], page_of(models.Webhook.from_json), query=on_wire("ListWebhooksQuery", query)))

    def iterate(self, **query: Unpack[models.ListWebhooksQuery]) -> AsyncIterator[models.Webhook]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["webhooks"], page_of(models.Webhook.from_json), query=on_wire("ListWebhooksQuery", query)), attrgetter("id"))

    async def get(self, webhook_id: str) -> models.Webhook:
        """Read a subscription."""
        return await self._session.call(Call("GET", ["webhooks", webhook_id], models.Webhook.from_json))

    async def update(self, webhook_id: str, **body: Unpack[models.WebhookChanges]) -> models.Webhook:
        """Change, pause or resume a subscription. One that is resumed carries on from where it stopped."""
        return await self._session.call(Call("PATCH", ["webhooks", webhook_id], models.Webhook.from_json, body=on_wire("WebhookChanges", body)))

    async def delete(self, webhook_id: str) -> None:
        """Delete a subscription and its deliveries."""
        await self._session.call(Call("DELETE", ["webhooks", webhook_id], nothing))

    async def rotate_secret(self, webhook_id: str, **body: Unpack[models.RotateWebhookSecretBody]) -> models.WebhookWithSecret:
        """Replace a subscription's secret. During the grace period each delivery has two signatures."""
        return await self._session.call(Call("POST", ["webhooks", webhook_id, "rotate-secret"], models.WebhookWithSecret.from_json, body=on_wire("RotateWebhookSecretBody", body)))

    async def deliveries(self, webhook_id: str, **query: Unpack[models.ListWebhookDeliveriesQuery]) -> Page[models.WebhookDelivery]:
        """List a subscription's recent deliveries, newest first."""
        return await self._session.call(Call("GET", ["webhooks", webhook_id, "deliveries"], page_of(models.WebhookDelivery.from_json), query=on_wire("ListWebhookDeliveriesQuery", query)))

    def iterate_deliveries(self, webhook_id: str, **query: Unpack[models.ListWebhookDeliveriesQuery]) -> AsyncIterator[models.WebhookDelivery]:
        """Every item of `deliveries`."""
        return self._iterate(Call("GET", ["webhooks", webhook_id, "deliveries"], page_of(models.WebhookDelivery.from_json), query=on_wire("ListWebhookDeliveriesQuery", query)), attrgetter("id"))

    async def test(self, webhook_id: str) -> models.WebhookDelivery:
        """Send a message of type `webhook.test`."""
        return await self._session.call(Call("POST", ["webhooks", webhook_id, "test"], models.WebhookDelivery.from_json))

    async def retry(self, webhook_id: str, delivery_id: str) -> models.WebhookDelivery:
        """Send a delivery again, under the same id."""
        return await self._session.call(Call("POST", ["webhooks", webhook_id, "deliveries", delivery_id, "retry"], models.WebhookDelivery.from_json))

    async def retry_delivery(self, delivery_id: str) -> models.WebhookDelivery:
        """The same, by the delivery's id alone."""
        return await self._session.call(Call("POST", ["webhooks", "deliveries", delivery_id, "retry"], models.WebhookDelivery.from_json))


class AsyncAnalytics(AsyncSection):
    async def token_trend(self, **query: Unpack[models.GetTokenTrendQuery]) -> builtins.list[models.TokenTrend]:
        """Tokens issued on each day (UTC), oldest first, up to today."""
        return await self._session.call(Call("GET", ["analytics", "token-trend"], list_of(models.TokenTrend.from_json), query=on_wire("GetTokenTrendQuery", query)))

    async def agent_activity(self) -> builtins.list[models.AgentActivity]:
        """Each agent's tokens in the last 30 days, by day of the week and hour (UTC), most first."""
        return await self._session.call(Call("GET", ["analytics", "agent-activity"], list_of(models.AgentActivity.from_json)))

    async def agent_usage(self) -> builtins.list[models.AgentUsage]:
        """Each agent's tokens in this month (UTC), most first, without decommissioned agents."""
        return await self._session.call(Call("GET", ["analytics", "agent-usage"], list_of(models.AgentUsage.from_json)))


class AsyncCompliance(AsyncSection):
    async def report(self) -> models.ComplianceReport:
        """Check the organization's agents and its audit chain. Cached for 5 minutes. The format is AgentIdP's own."""
        return await self._session.call(Call("GET", ["compliance", "report"], models.ComplianceReport.from_json, timeout=300.0))

    async def agent_cards(self) -> builtins.list[models.ComplianceAgentCard]:
        """A card for each agent that is not decommissioned, oldest first. The format is AgentIdP's own. It stops at 10,000 cards or about 8 MB, and then has `X-Truncated: true`; `GET /agents` has pages."""
        return await self._session.call(Call("GET", ["compliance", "agent-cards"], list_of(models.ComplianceAgentCard.from_json)))

    async def controls(self) -> models.Controls:
        """The last result of each of the server's controls."""
        return await self._session.call(Call("GET", ["compliance", "controls"], models.Controls.from_json, is_public=True))

    async def run_controls(self) -> models.Controls:
        """Run the controls now. Those that visit every organization go on in the background after 20 s."""
        return await self._session.call(Call("POST", ["compliance", "controls", "run"], models.Controls.from_json))


class AsyncAttention(AsyncSection):
    async def get(self) -> models.Attention:
        """Count what needs the caller's attention. Actions and requests that wait for a decision, disabled webhooks, the `auth.failed` events of the last 24 hours, and secrets that have expired or will within 7 days."""
        return await self._session.call(Call("GET", ["attention"], models.Attention.from_json))


class AsyncBilling(AsyncSection):
    async def list_tier_offers(self) -> models.TierOffers:
        """Which tiers this server sells, and their prices. The prices are read from Stripe, and may be 10 minutes old."""
        return await self._session.call(Call("GET", ["tiers"], models.TierOffers.from_json, is_public=True))

    async def tier(self) -> models.TierStatus:
        """The organization's limits, and how much of them it has used. It answers also when the day's calls are used up, and while Postgres is down."""
        return await self._session.call(Call("GET", ["tiers", "status"], models.TierStatus.from_json))

    async def upgrade(self, target_tier: str) -> models.Checkout:
        """Start paying for a higher tier. Once the checkout is paid, any earlier subscription is canceled and its unused time credited."""
        return await self._session.call(Call("POST", ["tiers", "upgrade"], models.Checkout.from_json, body=without_none({"targetTier": target_tier})))

    async def create_checkout(self, **body: Unpack[models.CreateCheckoutBody]) -> models.Checkout:
        """The same, for the next tier up unless another is named."""
        return await self._session.call(Call("POST", ["billing", "checkout"], models.Checkout.from_json, body=on_wire("CreateCheckoutBody", body)))

    async def status(self) -> models.BillingStatus:
        """The organization's subscription."""
        return await self._session.call(Call("GET", ["billing", "status"], models.BillingStatus.from_json))


class AsyncSigningKeys(AsyncSection):
    async def list(self, **query: Unpack[models.ListSigningKeysQuery]) -> Page[models.SigningKey]:
        """List the signing keys, newest first."""
        return await self._session.call(Call("GET", ["keys"], page_of(models.SigningKey.from_json), query=on_wire("ListSigningKeysQuery", query)))

    def iterate(self, **query: Unpack[models.ListSigningKeysQuery]) -> AsyncIterator[models.SigningKey]:
        """Every item of `list`."""
        return self._iterate(Call("GET", ["keys"], page_of(models.SigningKey.from_json), query=on_wire("ListSigningKeysQuery", query)), attrgetter("kid"))

    async def rotate(self, **body: Unpack[models.RotateSigningKeyBody]) -> models.SigningKey:
        """Move on to the next signing key. Gives that key. It signs at once if it has been published for long enough, and otherwise from `activatesAt`."""
        return await self._session.call(Call("POST", ["keys", "rotate"], models.SigningKey.from_json, body=on_wire("RotateSigningKeyBody", body)))

    async def delete(self, kid: str) -> None:
        """End a leaked key. Within 60 s nothing that it signed is accepted. If it is the active key, the next takes over at once."""
        await self._session.call(Call("DELETE", ["keys", kid], nothing))

    async def reseal(self) -> models.Reseal:
        """Seal everything with the current ENCRYPTION_KEY. Repeat it until `remaining` is 0. Then ENCRYPTION_KEY_PREVIOUS can go."""
        return await self._session.call(Call("POST", ["keys", "reseal"], models.Reseal.from_json))


class AsyncHealth(AsyncSection):
    async def get(self) -> models.HealthPart:
        """Whether everything that the service needs is reachable. 503 while Postgres is down, although tokens are still issued then."""
        return await self._session.call(Call("GET", ["health"], models.HealthPart.from_json, base=self._session.root, is_public=True))

    async def get_detailed(self) -> models.Health:
        """The state and latency of each dependency. 200 if all are healthy, 207 if one takes over 1 s, 503 if one fails or takes over 2 s."""
        return await self._session.call(Call("GET", ["health", "detailed"], models.Health.from_json, base=self._session.root, is_public=True, result_status=503))

    async def get_metrics(self) -> str:
        """Metrics for Prometheus, summed across isolates. Where `METRICS_TOKEN` is set, send it as a bearer token."""
        return await self._session.call(Call("GET", ["metrics"], str, base=self._session.root, is_public=True, is_text=True))
