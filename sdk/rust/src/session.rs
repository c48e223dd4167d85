use std::time::Duration;

use chrono::Utc;
use reqwest::{Method, Url};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::call::{Call, read_answer};
use crate::error::{Error, Result};
use crate::tokens::{AccessToken, TokenCache};
use crate::{Builder, Secret, TokenResponse};

const LONGEST_BACKOFF: Duration = Duration::from_secs(3600);

/// Logs in, keeps the tokens, and sends calls.
pub(crate) struct Session {
    pub base: Url,
    /// What the token endpoint is under, if that is not the API.
    pub login_base: Option<Url>,
    pub settings: Builder,
    pub http: reqwest::Client,
    pub cache: TokenCache,
}

pub(crate) fn join_scopes(scopes: Option<&[impl AsRef<str>]>) -> Result<Option<String>> {
    let Some(scopes) = scopes else { return Ok(None) };
    // The server reads no scope as all of them, which is not what an empty list means.
    if scopes.iter().all(|scope| scope.as_ref().trim().is_empty()) {
        return Err(Error::invalid("the list of scopes must not be empty"));
    }
    let mut sorted: Vec<&str> = scopes.iter().map(AsRef::as_ref).collect();
    sorted.sort_unstable();
    Ok(Some(sorted.join(" ")))
}

impl Session {
    pub async fn call<T: DeserializeOwned>(&self, call: Call) -> Result<T> {
        if call.is_public {
            return self.send(&call, None).await;
        }
        let token = self.token(None, None).await?.token;
        match self.send(&call, Some(&token)).await {
            Err(error) if error.code() == "UNAUTHORIZED" => self.cache.forget(&token),
            outcome => return outcome,
        }
        self.send(&call, Some(&self.token(None, None).await?.token)).await
    }

    pub async fn token(&self, resource: Option<&str>, scopes: Option<&[&str]>) -> Result<AccessToken> {
        let scope = if scopes.is_some() { join_scopes(scopes)? } else { join_scopes(self.settings.scopes.as_deref())? };
        let form = json!({ "grant_type": "client_credentials", "resource": resource, "scope": scope });
        self.cache.get((resource.map(str::to_owned), scope), self.request_token(form, true)).await
    }

    pub async fn request_token(&self, mut form: Value, is_repeatable: bool) -> Result<TokenResponse> {
        let login = self.settings.login.as_ref();
        let (client_id, secret) = login.ok_or_else(|| Error::invalid("this call needs a client id and a secret"))?;
        form["client_id"] = json!(client_id);
        form["client_secret"] = json!(secret);
        let call = Call::new(Method::POST, &["token"]).under(self.login_base.clone()).form(&form);
        let answer: TokenResponse = self.send(&if is_repeatable { call.repeatable() } else { call }, None).await?;
        let token = answer.access_token.expose();
        if answer.expires_in == 0 || token.is_empty() || !token.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(Error::UnexpectedResponse { http_status: 200, retry_after: None });
        }
        Ok(answer)
    }

    async fn send<T: DeserializeOwned>(&self, call: &Call, token: Option<&Secret>) -> Result<T> {
        let (mut retries_left, mut wait_left) = (self.settings.max_retries, self.settings.max_retry_wait);
        let mut backoff = Duration::from_millis(100);
        loop {
            let error = match self.attempt(call, token).await {
                Ok(result) => return Ok(result),
                Err(error) => error,
            };
            // A 429 was refused before it did anything. After any other failure, the call may have taken effect.
            let is_fault = matches!(error, Error::Network(_)) || matches!(error.http_status(), Some(502..=504));
            let may_repeat = error.http_status() == Some(429) || (is_fault && call.is_repeatable);
            // The clock's last digits are random enough to keep clients apart.
            let jitter = backoff * (Utc::now().timestamp_subsec_micros() % 100) / 100;
            let pause = error.retry_after().unwrap_or(backoff + jitter);
            if !may_repeat || retries_left == 0 || pause > wait_left {
                return Err(error);
            }
            (retries_left, wait_left, backoff) =
                (retries_left - 1, wait_left - pause, LONGEST_BACKOFF.min(backoff * 2));
            tokio::time::sleep(pause).await;
        }
    }

    async fn attempt<T: DeserializeOwned>(&self, call: &Call, token: Option<&Secret>) -> Result<T> {
        let mut request = call.request(&self.http, &self.base)?.timeout(call.timeout.unwrap_or(self.settings.timeout));
        if let Some(token) = token {
            request = request.bearer_auth(token.expose());
        }
        read_answer(request.send().await.map_err(Error::no_answer)?).await
    }
}
