use std::time::Duration;

use reqwest::Method;
use serde_json::json;

use crate::call::Call;
use crate::models::*;
use crate::pages::{Listing, Page, all, follow};
use crate::session::{Session, join_scopes};
use crate::{AccessToken, Result, Secret};

/// The time that the server takes grows with the log.
const VERIFY_TIMEOUT: Duration = Duration::from_secs(300);

/// Registers, changes and ends agents.
#[derive(Clone, Copy)]
pub struct Agents<'a>(pub(crate) &'a Session);

impl<'a> Agents<'a> {
    pub async fn register(self, agent: &NewAgent) -> Result<Agent> {
        self.0.call(Call::new(Method::POST, &["agents"]).json(agent)).await
    }

    pub async fn list(self, query: &AgentQuery) -> Result<Page<Agent>> {
        self.0.call(Call::new(Method::GET, &["agents"]).query(query)).await
    }

    pub fn all(self, query: &AgentQuery) -> Listing<'a, Agent> {
        all(self.0, Call::new(Method::GET, &["agents"]).query(query), |agent| &agent.agent_id)
    }

    pub async fn get(self, agent_id: &str) -> Result<Agent> {
        self.0.call(Call::new(Method::GET, &["agents", agent_id])).await
    }

    pub async fn update(self, agent_id: &str, changes: &AgentChanges) -> Result<Agent> {
        self.0.call(Call::new(Method::PATCH, &["agents", agent_id]).json(changes)).await
    }

    /// By ids, by owner or by environment. It needs `org:admin`, and never suspends the caller.
    pub async fn suspend_many(self, selection: &AgentSelection) -> Result<BulkSuspension> {
        self.0.call(Call::new(Method::POST, &["agents", "suspend"]).json(selection)).await
    }

    /// For good.
    pub async fn decommission(self, agent_id: &str) -> Result<()> {
        self.0.call(Call::new(Method::DELETE, &["agents", agent_id])).await
    }
}

/// Makes, rotates and revokes agents' secrets.
#[derive(Clone, Copy)]
pub struct Credentials<'a>(pub(crate) &'a Session);

impl<'a> Credentials<'a> {
    /// The secret is shown this once.
    pub async fn generate(self, agent_id: &str, options: &NewCredential) -> Result<CredentialWithSecret> {
        self.0.call(Call::new(Method::POST, &["agents", agent_id, "credentials"]).json(options)).await
    }

    pub async fn list(self, agent_id: &str, query: &CredentialQuery) -> Result<Page<Credential>> {
        self.0.call(Call::new(Method::GET, &["agents", agent_id, "credentials"]).query(query)).await
    }

    pub fn all(self, agent_id: &str, query: &CredentialQuery) -> Listing<'a, Credential> {
        let call = Call::new(Method::GET, &["agents", agent_id, "credentials"]).query(query);
        all(self.0, call, |credential| &credential.credential_id)
    }

    /// With `revoke_tokens`, the agent's live tokens end too.
    pub async fn rotate(
        self,
        agent_id: &str,
        credential_id: &str,
        rotation: &Rotation,
        revoke_tokens: bool,
    ) -> Result<CredentialWithSecret> {
        let call = Call::new(Method::POST, &["agents", agent_id, "credentials", credential_id, "rotate"]);
        self.0.call(call.query(&json!({ "revokeTokens": revoke_tokens })).json(rotation)).await
    }

    pub async fn revoke(self, agent_id: &str, credential_id: &str, revoke_tokens: bool) -> Result<()> {
        let call = Call::new(Method::DELETE, &["agents", agent_id, "credentials", credential_id]);
        self.0.call(call.query(&json!({ "revokeTokens": revoke_tokens }))).await
    }
}

/// Gets, checks and ends tokens.
#[derive(Clone, Copy)]
pub struct Tokens<'a>(pub(crate) &'a Session);

impl Tokens<'_> {
    /// From the cache, until 60 s before it expires. Without a resource, it is for AgentIdP's own API.
    pub async fn get(self, resource: Option<&str>, scopes: Option<&[&str]>) -> Result<AccessToken> {
        self.0.token(resource, scopes).await
    }

    pub async fn introspect(self, token: &Secret) -> Result<Introspection> {
        self.0
            .call(Call::new(Method::POST, &["token", "introspect"]).form(&json!({ "token": token })).repeatable())
            .await
    }

    pub async fn revoke(self, token: &Secret) -> Result<()> {
        let call = Call::new(Method::POST, &["token", "revoke"]).form(&json!({ "token": token })).repeatable();
        let outcome = self.0.call(call).await;
        // A call that failed may have taken effect.
        self.0.cache.forget(token);
        outcome
    }
}

/// Reads and checks the audit log.
#[derive(Clone, Copy)]
pub struct Audit<'a>(pub(crate) &'a Session);

impl<'a> Audit<'a> {
    /// Newest first or, with `after`, oldest first.
    pub async fn query(self, query: &AuditQuery) -> Result<Page<AuditEvent>> {
        self.0.call(Call::new(Method::GET, &["audit"]).query(query)).await
    }

    pub fn all(self, query: &AuditQuery) -> Listing<'a, AuditEvent> {
        if query.after.is_some() {
            return follow(self, query.clone());
        }
        all(self.0, Call::new(Method::GET, &["audit"]).query(query), |event| &event.event_id)
    }

    pub async fn get(self, event_id: &str) -> Result<AuditEvent> {
        self.0.call(Call::new(Method::GET, &["audit", event_id])).await
    }

    pub async fn verify(self, dates: &DateRange) -> Result<AuditVerification> {
        self.0.call(Call::new(Method::GET, &["audit", "verify"]).query(dates).timeout(VERIFY_TIMEOUT)).await
    }
}

/// Hands other agents tokens with less power.
#[derive(Clone, Copy)]
pub struct Delegations<'a>(pub(crate) &'a Session);

impl Delegations<'_> {
    pub async fn delegate(self, delegation: &NewDelegation) -> Result<IssuedDelegation> {
        self.0.call(Call::new(Method::POST, &["oauth2", "token", "delegate"]).json(delegation)).await
    }

    pub async fn verify(self, token: &Secret) -> Result<DelegationVerdict> {
        let call = Call::new(Method::POST, &["oauth2", "token", "verify-delegation"]);
        self.0.call(call.json(&json!({ "token": token })).repeatable()).await
    }

    /// Ends the link and all below it.
    pub async fn revoke(self, chain_id: &str) -> Result<()> {
        self.0.call(Call::new(Method::DELETE, &["delegation-chains", chain_id])).await
    }

    /// RFC 8693: a token with which this agent acts for the subject. Each call makes a new link.
    pub async fn exchange(
        self,
        subject_token: &Secret,
        resource: Option<&str>,
        scopes: Option<&[&str]>,
    ) -> Result<TokenResponse> {
        let form = json!({
            "grant_type": "urn:ietf:params:oauth:grant-type:token-exchange",
            "subject_token": subject_token,
            "subject_token_type": "urn:ietf:params:oauth:token-type:access_token",
            "resource": resource,
            "scope": join_scopes(scopes)?,
        });
        self.0.request_token(form, false).await
    }
}

/// Finds public agents, and needs no login.
#[derive(Clone, Copy)]
pub struct Marketplace<'a>(pub(crate) &'a Session);

impl<'a> Marketplace<'a> {
    pub async fn search(self, query: &MarketplaceQuery) -> Result<Page<MarketplaceEntry>> {
        self.0.call(Call::new(Method::GET, &["marketplace", "agents"]).query(query).without_token()).await
    }

    pub fn all(self, query: &MarketplaceQuery) -> Listing<'a, MarketplaceEntry> {
        all(self.0, Call::new(Method::GET, &["marketplace", "agents"]).query(query).without_token(), |entry| {
            &entry.agent_id
        })
    }
}
