use std::{num::IntErrorKind, time::Duration};

use chrono::{DateTime, NaiveDateTime, Utc};
use reqwest::{Method, RequestBuilder, Response, Url};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value};

use crate::error::{ApiError, Error, Result};

const LARGEST_ANSWER: usize = 32 << 20;
/// Any date fits, and so many digits are longer than anyone waits.
const LONGEST_RETRY_AFTER: usize = 64;

/// One request. It has no `Debug`, since its body may hold a secret.
#[derive(Clone, Default)]
pub(crate) struct Call {
    method: Method,
    /// What the path is under, if that is not the API.
    base: Option<Url>,
    path: Vec<String>,
    body: Option<Map<String, Value>>,
    is_form: bool,
    pub query: Map<String, Value>,
    pub is_public: bool,
    /// Whether doing it twice does no harm.
    pub is_repeatable: bool,
    pub timeout: Option<Duration>,
}

fn fields_of(model: &impl Serialize) -> Map<String, Value> {
    match serde_json::to_value(model) {
        Ok(Value::Object(fields)) => fields,
        _ => unreachable!("every model is a JSON object"),
    }
}

impl Call {
    pub fn new(method: Method, path: &[&str]) -> Self {
        let path = path.iter().map(ToString::to_string).collect();
        Self { is_repeatable: method == Method::GET, method, path, ..Self::default() }
    }

    pub fn under(self, base: Option<Url>) -> Self {
        Self { base, ..self }
    }

    pub fn query(self, query: &impl Serialize) -> Self {
        Self { query: fields_of(query), ..self }
    }

    pub fn json(self, body: &impl Serialize) -> Self {
        Self { body: Some(fields_of(body)), ..self }
    }

    pub fn form(self, body: &impl Serialize) -> Self {
        let fields = fields_of(body).into_iter().filter(|(_, value)| !value.is_null());
        Self { body: Some(fields.collect()), is_form: true, ..self }
    }

    pub fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    pub fn without_token(self) -> Self {
        Self { is_public: true, ..self }
    }

    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    pub fn request(&self, http: &reqwest::Client, api: &Url) -> Result<RequestBuilder> {
        // URL parsers drop control characters and resolve dots, which would lead to another route.
        if self.path.iter().any(|part| matches!(part.as_str(), "" | "." | "..") || part.contains(char::is_control)) {
            return Err(Error::invalid("an id must be text other than dots"));
        }
        let mut url = self.base.as_ref().unwrap_or(api).clone();
        url.path_segments_mut().map_err(|()| Error::invalid("the base URL has no path"))?.extend(&self.path);
        let request = http.request(self.method.clone(), url).query(&self.query);
        Ok(match &self.body {
            Some(body) if self.is_form => request.form(body),
            Some(body) => request.json(body),
            None => request,
        })
    }
}

/// RFC 9110 §10.2.3: seconds, or a date in one of three forms.
fn retry_after(header: String) -> Option<Duration> {
    let header: String = header.chars().take(LONGEST_RETRY_AFTER).collect();
    match header.parse::<u64>() {
        Ok(seconds) => return Some(Duration::from_secs(seconds)),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => return Some(Duration::from_secs(u64::MAX)),
        Err(_) => {}
    }
    let date = DateTime::parse_from_rfc2822(&header).map(|date| date.naive_utc());
    let date = date.or_else(|_| NaiveDateTime::parse_from_str(&header, "%A, %d-%b-%y %T GMT"));
    let date = date.or_else(|_| NaiveDateTime::parse_from_str(&header, "%a %b %e %T %Y"));
    Some((date.ok()?.and_utc() - Utc::now()).to_std().unwrap_or_default())
}

pub(crate) async fn read_answer<T: DeserializeOwned>(mut response: Response) -> Result<T> {
    let status = response.status();
    let header = |name: &str| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
    let (request_id, retry_after) = (header("X-Request-Id"), header("Retry-After").and_then(retry_after));
    let unexpected = Error::UnexpectedResponse { http_status: status.as_u16(), retry_after };
    let mut content = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(Error::no_answer)? {
        if content.len() + chunk.len() > LARGEST_ANSWER {
            return Err(unexpected);
        }
        content.extend_from_slice(&chunk);
    }
    if status.is_success() {
        return serde_json::from_slice(if content.is_empty() { b"null" } else { &content }).map_err(|_| unexpected);
    }
    let body: Value = serde_json::from_slice(&content).unwrap_or_default();
    let code = body["code"].as_str().or(body["error"].as_str()).ok_or(unexpected)?;
    Err(Error::Api(Box::new(ApiError {
        code: code.to_owned(),
        message: body["message"].as_str().or(body["error_description"].as_str()).unwrap_or(code).to_owned(),
        http_status: status.as_u16(),
        details: body.get("details").cloned(),
        request_id,
        retry_after,
    })))
}
