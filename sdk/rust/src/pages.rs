use std::collections::HashSet;

use futures_util::stream::{self, BoxStream, StreamExt, TryStreamExt};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::call::Call;
use crate::error::Result;
use crate::session::Session;
use crate::{Audit, AuditEvent, AuditQuery};

/// One page of a list.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[non_exhaustive]
pub struct Page<T> {
    pub data: Vec<T>,
    pub total: u64,
    pub page: u64,
    pub limit: u64,
}

/// Every item of a list, each once, also while the list changes. It ends after an error.
pub type Listing<'a, T> = BoxStream<'a, Result<T>>;

struct Cursor<'a> {
    session: &'a Session,
    call: Call,
    /// The page and the total that were read last.
    last: Option<(u64, u64)>,
}

impl Cursor<'_> {
    async fn read<T: DeserializeOwned>(&mut self, page: u64) -> Result<Page<T>> {
        self.call.query.insert("page".to_owned(), page.into());
        self.session.call(self.call.clone()).await
    }

    async fn advance<T: DeserializeOwned>(&mut self) -> Result<Page<T>> {
        let Some((page, total)) = self.last else { return self.session.call(self.call.clone()).await };
        let mut wanted = page + 1;
        loop {
            let next: Page<T> = self.read(wanted).await?;
            // Items that have left the list pull unseen ones onto earlier pages.
            let shift = total.saturating_sub(next.total).div_ceil(next.limit.max(1));
            let earlier = (page + 1).saturating_sub(shift).max(1);
            if earlier >= wanted {
                return Ok(next);
            }
            wanted = earlier;
        }
    }
}

pub(crate) fn all<'a, T>(session: &'a Session, mut call: Call, id_of: fn(&T) -> &String) -> Listing<'a, T>
where
    T: DeserializeOwned + Send + 'a,
{
    call.query.entry("limit").or_insert(100.into());
    let pages = stream::try_unfold(Some(Cursor { session, call, last: None }), async |cursor| -> Result<_> {
        let Some(mut cursor) = cursor else { return Ok(None) };
        let Page::<T> { data, total, page, limit } = cursor.advance().await?;
        cursor.last = Some((page, total));
        let has_more = data.len() as u64 >= limit && page * limit < total;
        Ok(Some((stream::iter(data).map(Ok), has_more.then_some(cursor))))
    });
    let mut seen = HashSet::new();
    pages.try_flatten().try_filter(move |item| std::future::ready(seen.insert(id_of(item).clone()))).boxed()
}

/// By sequence number, because with `after` the server stops counting at 10,000.
pub(crate) fn follow(audit: Audit<'_>, mut query: AuditQuery) -> Listing<'_, AuditEvent> {
    query.limit.get_or_insert(100);
    let pages = stream::try_unfold(Some(query), move |query| async move {
        let Some(query) = query else { return Result::Ok(None) };
        let Page { data, limit, .. } = audit.query(&query).await?;
        let last = data.last().filter(|_| data.len() as u64 >= limit);
        let next = last.map(|event| AuditQuery { page: None, offset: None, after: Some(event.sequence), ..query });
        Ok(Some((stream::iter(data).map(Ok), next)))
    });
    pages.try_flatten().boxed()
}
