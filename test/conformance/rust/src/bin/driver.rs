//! Runs the operations that driver.ts describes.

use std::{fmt::Debug, sync::Mutex, time::Duration};

use agentidp::*;
use futures_util::TryStreamExt;
use serde_json::{Value, json};
use tokio::{task::JoinHandle, time};

static WAITER: Mutex<Option<JoinHandle<Result<AccessToken>>>> = Mutex::new(None);

fn show(value: impl serde::Serialize + Debug) -> Value {
    json!({ "value": value, "printed": format!("{value:?}") })
}

fn show_token(token: AccessToken) -> Value {
    json!({ "value": token.token, "printed": format!("{token:?}") })
}

fn failed(error: Error) -> Value {
    let status = error.http_status().unwrap_or(0);
    let facts =
        json!({ "code": error.code(), "message": error.message(), "status": status, "details": error.details() });
    json!({ "error": facts, "printed": format!("{error} {error:?}") })
}

async fn collect<T: serde::Serialize + Debug>(listing: Listing<'_, T>) -> Result<Value> {
    Ok(show(listing.try_collect::<Vec<_>>().await?))
}

async fn run(c: Client, line: Vec<String>) -> Result<Value> {
    let a: Vec<&str> = line[2..].iter().map(String::as_str).collect();
    let some = |index: usize| Some(a[index].to_owned());
    Ok(match line[1].as_str() {
        "client" => json!({ "printed": format!("{c:?}") }),
        "clear" => {
            c.clear_token_cache();
            show(())
        }
        "register" => {
            let agent = NewAgent {
                email: a[0].into(),
                version: a[1].into(),
                agent_type: "screener".into(),
                capabilities: vec!["cv:read".into()],
                owner: "a&b team".into(),
                deployment_env: "staging".into(),
                name: Some(Some("Zoë 請求".into())),
                metadata: Some(json!({ "a_b": [1] }).as_object().cloned()),
                is_public: Some(true),
                ..Default::default()
            };
            show(c.agents().register(&agent).await?)
        }
        "list" => show(
            c.agents()
                .list(&AgentQuery { owner: some(0), limit: Some(2), page: Some(2), ..Default::default() })
                .await?,
        ),
        "suspendAll" => {
            let query =
                AgentQuery { owner: some(0), status: Some("active".into()), limit: Some(2), ..Default::default() };
            let changes = AgentChanges { status: Some("suspended".into()), ..Default::default() };
            let (mut agents, mut suspended) = (c.agents().all(&query), vec![]);
            while let Some(agent) = agents.try_next().await? {
                suspended.push(c.agents().update(&agent.agent_id, &changes).await?);
            }
            show(suspended)
        }
        "get" => show(c.agents().get(a[0]).await?),
        "strip" => {
            let changes =
                AgentChanges { name: Some(None), scopes: Some(vec![]), is_public: Some(false), ..Default::default() };
            show(c.agents().update(a[0], &changes).await?)
        }
        "suspendMany" => {
            let agent_ids = Some(a.iter().map(ToString::to_string).collect());
            show(c.agents().suspend_many(&AgentSelection { agent_ids, ..Default::default() }).await?)
        }
        "limit" => {
            let limits = Some(json!({ "maxCallsPerDay": 5 }).as_object().cloned());
            let changes = AgentChanges { limits, accepts_delegation_from: Some(Some(vec![])), ..Default::default() };
            show(c.agents().update(a[0], &changes).await?)
        }
        "decommission" => c.agents().decommission(a[0]).await.map(show)?,
        "generate" => show(c.credentials().generate(a[0], &NewCredential { expires_at: Some(some(1)) }).await?),
        "credentials" => show(
            c.credentials()
                .list(a[0], &CredentialQuery { status: Some("active".into()), ..Default::default() })
                .await?,
        ),
        "allCredentials" => {
            collect(c.credentials().all(a[0], &CredentialQuery { limit: Some(1), ..Default::default() })).await?
        }
        "rotate" => show(
            c.credentials()
                .rotate(a[0], a[1], &Rotation { expires_at: Some(None), ..Default::default() }, true)
                .await?,
        ),
        "revokeCredential" => c.credentials().revoke(a[0], a[1], true).await.map(show)?,
        "token" => show_token(c.tokens().get(None, None).await?),
        "tokenFor" => show_token(c.tokens().get(Some(a[0]), Some(&a[1..])).await?),
        "introspect" => show(c.tokens().introspect(&a[0].into()).await?),
        "revoke" => c.tokens().revoke(&a[0].into()).await.map(show)?,
        "firstEvents" => {
            show(c.audit().query(&AuditQuery { after: Some(0), limit: Some(2), ..Default::default() }).await?)
        }
        "allEvents" => {
            collect(c.audit().all(&AuditQuery { action: some(0), limit: Some(2), ..Default::default() })).await?
        }
        "eventsAfter" => {
            let query =
                AuditQuery { action: some(0), after: Some(0), limit: Some(2), offset: Some(1), ..Default::default() };
            collect(c.audit().all(&query)).await?
        }
        "giveUp" => {
            let other = c.clone();
            *WAITER.lock().unwrap() = Some(tokio::spawn(async move {
                time::sleep(Duration::from_millis(100)).await;
                other.tokens().get(None, None).await
            }));
            time::timeout(Duration::from_millis(200), c.agents().register(&Default::default())).await.unwrap_err();
            show(())
        }
        "waiter" => {
            let waiter = WAITER.lock().unwrap().take().unwrap();
            show_token(waiter.await.unwrap()?)
        }
        "event" => show(c.audit().get(a[0]).await?),
        "verifyAudit" => show(c.audit().verify(&DateRange { from_date: some(0), ..Default::default() }).await?),
        "delegate" => {
            let delegation = NewDelegation {
                delegatee_id: a[0].into(),
                scope: a[1].into(),
                expires_at: some(2),
                ..Default::default()
            };
            show(c.delegations().delegate(&delegation).await?)
        }
        "verifyDelegation" => show(c.delegations().verify(&a[0].into()).await?),
        "revokeDelegation" => c.delegations().revoke(a[0]).await.map(show)?,
        "exchange" => show(c.delegations().exchange(&a[0].into(), None, Some(&a[1..])).await?),
        "search" => show(c.marketplace().search(&MarketplaceQuery { q: some(0), ..Default::default() }).await?),
        "searchAll" => {
            collect(c.marketplace().all(&MarketplaceQuery { q: some(0), limit: Some(1), ..Default::default() })).await?
        }
        other => panic!("no operation {other}"),
    })
}

#[tokio::main]
async fn main() {
    let timeout = Duration::from_millis(std::env::args().nth(1).unwrap().parse().unwrap());
    let retries = std::env::var("RETRIES").unwrap().parse().unwrap();
    let client = match Builder::from_env()
        .map(|it| if let Ok(issuer) = std::env::var("LOG_IN_AT") { it.organization_issuer(issuer) } else { it })
        .and_then(|it| it.timeout(timeout).retries(retries, Duration::from_millis(1500)).build())
    {
        Ok(client) => client,
        Err(error) => return println!("{}", json!([failed(error)])),
    };
    for text in std::io::stdin().lines() {
        let line: Vec<String> = serde_json::from_str(&text.unwrap()).unwrap();
        let tasks: Vec<_> =
            (0..line[0].parse().unwrap()).map(|_| tokio::spawn(run(client.clone(), line.clone()))).collect();
        let mut outcomes = vec![];
        for task in tasks {
            outcomes.push(task.await.unwrap().unwrap_or_else(failed));
        }
        println!("{}", json!(outcomes));
    }
}
