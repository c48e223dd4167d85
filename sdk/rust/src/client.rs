use std::{env, fmt, sync::Arc, time::Duration};

use reqwest::{Url, redirect};

use crate::error::{Error, Result};
use crate::session::Session;
use crate::{Agents, Audit, Credentials, Delegations, Marketplace, Secret, Tokens};

/// Without a login, the client can only search the marketplace.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    base_url: String,
    organization_issuer: Option<String>,
    pub(crate) login: Option<(String, Secret)>,
    pub(crate) scopes: Option<Vec<String>>,
    pub(crate) timeout: Duration,
    pub(crate) max_retries: u32,
    pub(crate) max_retry_wait: Duration,
}

impl Builder {
    pub fn new(base_url: impl Into<String>) -> Self {
        let patience = Duration::from_secs(30);
        Self {
            base_url: base_url.into(),
            organization_issuer: None,
            login: None,
            scopes: None,
            timeout: patience,
            max_retries: 2,
            max_retry_wait: patience,
        }
    }

    /// Reads `AGENTIDP_API_URL`, `AGENTIDP_CLIENT_ID` and `AGENTIDP_CLIENT_SECRET`.
    pub fn from_env() -> Result<Self> {
        let names = ["AGENTIDP_API_URL", "AGENTIDP_CLIENT_ID", "AGENTIDP_CLIENT_SECRET"];
        let read = |name: &str| env::var(name).unwrap_or_default().trim().to_owned();
        let missing: Vec<_> = names.into_iter().filter(|name| read(name).is_empty()).collect();
        if !missing.is_empty() {
            return Err(Error::InvalidArgument(format!("missing from the environment: {}", missing.join(", "))));
        }
        let [base_url, client_id, secret] = names.map(read);
        Ok(Self::new(base_url).login(client_id, secret))
    }

    pub fn login(self, client_id: impl Into<String>, client_secret: impl Into<Secret>) -> Self {
        Self { login: Some((client_id.into(), client_secret.into())), ..self }
    }

    /// Logs in at the organization's own issuer, in place of the shared one. Requests still go to the base URL.
    pub fn organization_issuer(self, issuer: impl Into<String>) -> Self {
        Self { organization_issuer: Some(issuer.into()), ..self }
    }

    /// What tokens ask for. The default is all that the agent is allowed.
    pub fn scopes(self, scopes: &[&str]) -> Self {
        Self { scopes: Some(scopes.iter().map(ToString::to_string).collect()), ..self }
    }

    /// For one attempt, the reading of its answer included. The default is 30 s.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// A call's retries, and the time that it waits between them in all. The defaults are 2 and 30 s.
    pub fn retries(self, count: u32, longest_wait: Duration) -> Self {
        Self { max_retries: count, max_retry_wait: longest_wait, ..self }
    }

    pub fn build(self) -> Result<Client> {
        let root = self.base_url.trim_end_matches('/').trim_end_matches("/api/v1");
        // An organization's issuer that is given as the base URL stands for both.
        let (root, mut organization_id) = split_issuer(root).map_or((root, None), |(root, id)| (root, Some(id)));
        if let Some(issuer) = &self.organization_issuer {
            let (_, id) = split_issuer(issuer).ok_or_else(|| {
                Error::invalid("the organization's issuer must be like https://id.example.com/o/{organizationId}")
            })?;
            if organization_id.replace(id).is_some_and(|other| other != id) {
                return Err(Error::invalid("the base URL and the organization's issuer name different organizations"));
            }
        }
        let under_root = |path: &str| {
            parse_url(&format!("{root}/{path}"))
                .ok_or_else(|| Error::invalid("the base URL must be http or https, without credentials or a query"))
        };
        let base = under_root("api/v1")?;
        let login_base = organization_id.map(|id| under_root(&format!("o/{id}"))).transpose()?;
        // A redirect would take the secret in the body to wherever it points.
        let http = reqwest::Client::builder().redirect(redirect::Policy::none()).build().map_err(Error::no_answer)?;
        Ok(Client(Arc::new(Session { base, login_base, settings: self, http, cache: Default::default() })))
    }
}

fn parse_url(text: &str) -> Option<Url> {
    Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https") && !text.contains(['@', '?', '#']))
}

/// The server's address and the organization's id, if this has the form of an organization's issuer.
fn split_issuer(issuer: &str) -> Option<(&str, &str)> {
    let (root, id) = issuer.trim_end_matches('/').rsplit_once("/o/")?;
    let is_id = id.len() == 36 && id.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f' | b'-'));
    (is_id && parse_url(root).is_some()).then_some((root, id))
}

/// The AgentIdP client. Its clones share their tokens and connections.
#[derive(Clone)]
pub struct Client(Arc<Session>);

impl Client {
    /// [`Builder::from_env`], with the defaults.
    pub fn from_env() -> Result<Self> {
        Builder::from_env()?.build()
    }

    pub fn agents(&self) -> Agents<'_> {
        Agents(&self.0)
    }

    pub fn credentials(&self) -> Credentials<'_> {
        Credentials(&self.0)
    }

    pub fn tokens(&self) -> Tokens<'_> {
        Tokens(&self.0)
    }

    pub fn audit(&self) -> Audit<'_> {
        Audit(&self.0)
    }

    pub fn delegations(&self) -> Delegations<'_> {
        Delegations(&self.0)
    }

    pub fn marketplace(&self) -> Marketplace<'_> {
        Marketplace(&self.0)
    }

    pub fn clear_token_cache(&self) {
        self.0.cache.clear();
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Client").field(&self.0.settings).finish()
    }
}
