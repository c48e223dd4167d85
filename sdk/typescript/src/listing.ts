export interface Page<T> {
  data: T[];
  total: number;
  page: number;
  limit: number;
}

/** Await it for one page, or use `for await` for every item from that page on. */
export type Listing<T> = Promise<Page<T>> & AsyncIterable<T>;

export interface PageQuery {
  page?: number;
  limit?: number;
  offset?: number;
}

/** Items that come and go between two pages shift the others, yet none is given twice or passed over. */
async function* everyItem<T>(
  first: Promise<Page<T>>,
  read: (page: number) => Promise<Page<T>>,
  idField: keyof T,
): AsyncGenerator<T> {
  const seen = new Set<unknown>();
  for (let current = await first; ;) {
    for (const item of current.data) {
      if (seen.has(item[idField])) continue;
      seen.add(item[idField]);
      yield item;
    }
    const { page, limit, total, data } = current;
    if (data.length < limit || page * limit >= total) return;
    current = await read(page + 1);
    const firstUnseen = (): number => Math.max(1, page + 1 - Math.ceil((total - current.total) / limit));
    while (firstUnseen() < current.page) current = await read(firstUnseen());
  }
}

export function listing<T, Q extends PageQuery>(
  idField: NoInfer<keyof T>,
  query: Q,
  read: (query: Q) => Promise<Page<T>>,
): Listing<T> {
  const first = read(query);
  const iterate = (): AsyncIterator<T> => everyItem(first, (page) => read({ ...query, page }), idField);
  return Object.assign(first, { [Symbol.asyncIterator]: iterate });
}
