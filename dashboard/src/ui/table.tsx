import type { UseQueryResult } from "@tanstack/react-query";
import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Page } from "../../../sdk/typescript/src/index.ts";
import { useFilters } from "../data/filters.ts";
import { Button } from "./button.tsx";
import { formatNumber } from "./format.ts";
import { Empty, Loaded } from "./states.tsx";

interface TableProps<T> {
  label: string;
  idOf: (row: T) => string;
  /** By heading. */
  columns: Record<string, (row: T) => ReactNode>;
  actions?: ((row: T) => ReactNode) | false;
  /** A box before each row, and one in the heading for all of them. */
  ticks?: { all: ReactNode; of: (row: T) => ReactNode } | false;
  empty?: ReactNode;
}

/** Where there is no room for its columns, styles.css turns each row into a card, so nothing is off the screen. */
export function Table<T>({
  label,
  rows,
  idOf,
  columns,
  actions,
  ticks,
  empty,
}: TableProps<T> & { rows: T[] }): ReactNode {
  if (rows.length === 0) return empty;
  const cell = "px-3 first:pl-5 last:pr-5";
  return (
    <div role="group" aria-label={label} tabIndex={0} className="@container relative overflow-x-auto -outline-offset-2">
      <table className="stacking w-full text-left">
        <thead className="bg-page text-xs text-muted">
          <tr>
            {ticks && (
              <th scope="col" data-tick className={`${cell} w-0`}>
                {ticks.all}
              </th>
            )}
            {Object.keys(columns).map((heading) => (
              <th key={heading} scope="col" className={`${cell} py-2.5 font-medium whitespace-nowrap`}>
                {heading}
              </th>
            ))}
            {actions && (
              <th scope="col">
                <span className="sr-only">Actions</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={idOf(row)} className="border-t hover:bg-page">
              {ticks && (
                <td data-tick className={cell}>
                  {ticks.of(row)}
                </td>
              )}
              {Object.entries(columns).map(([heading, show], index) => (
                <td key={heading} data-label={index > 0 ? heading : undefined} className={`${cell} py-3`}>
                  <div className="empty:hidden">{show(row)}</div>
                </td>
              ))}
              {actions && (
                <td data-actions className={`${cell} py-1.5`}>
                  <div className="flex flex-wrap justify-end gap-1.5 @5xl:flex-nowrap">{actions(row)}</div>
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Pager({ of: { page, limit, total } }: { of: Page<unknown> }): ReactNode {
  const { set } = useFilters();
  if (page === 1 && total <= limit) return null;
  const last = Math.max(1, Math.ceil(total / limit));
  const turnTo = (next: number): void => set({ page: next > 1 ? String(next) : undefined });
  return (
    <nav aria-label="Pages" className="flex items-center gap-2 border-t px-5 py-2.5 text-xs">
      <span className="mr-auto text-muted">
        Page {formatNumber(page)} of {formatNumber(last)} · {formatNumber(total)} in all
      </span>
      <Button
        small
        icon={ChevronLeft}
        aria-label="Previous page"
        disabled={page === 1}
        onClick={() => turnTo(Math.min(last, page - 1))}
      />
      <Button
        small
        icon={ChevronRight}
        aria-label="Next page"
        disabled={page >= last}
        onClick={() => turnTo(page + 1)}
      />
    </nav>
  );
}

/** As when its last row has been dealt with. "Nothing is waiting" would be untrue. */
const PAST_THE_END = <Empty title="Nothing on this page">The rest is on earlier pages.</Empty>;

export function PagedTable<T>({ query, ...table }: TableProps<T> & { query: UseQueryResult<Page<T>> }): ReactNode {
  return (
    <Loaded query={query}>
      {(page) => (
        <div aria-busy={query.isPlaceholderData}>
          <Table rows={page.data} {...table} empty={page.total > 0 ? PAST_THE_END : table.empty} />
          <Pager of={page} />
        </div>
      )}
    </Loaded>
  );
}
