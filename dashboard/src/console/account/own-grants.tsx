import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import type { Grant } from "../../../../sdk/typescript/src/index.ts";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Pager } from "../../ui/table.tsx";
import { GRANT_COLUMNS } from "../grants/columns.tsx";
import { RevokeGrant } from "../grants/grant-actions.tsx";

/** Not a table's row, whose button a phone would show only after scrolling sideways. */
function OwnGrant({ grant }: { grant: Grant }): ReactNode {
  return (
    <li className="flex items-start justify-between gap-3 border-t px-5 py-3 first:border-t-0">
      <div className="grid min-w-0 grid-cols-1 gap-1.5">
        {GRANT_COLUMNS.Client(grant)}
        {GRANT_COLUMNS.Resource(grant)}
        {GRANT_COLUMNS.Scopes(grant)}
        <p className="text-xs text-muted">
          Given: {GRANT_COLUMNS.Given(grant)} · Last used: {GRANT_COLUMNS["Last used"](grant)}
        </p>
      </div>
      <RevokeGrant grant={grant} />
    </li>
  );
}

/** The person is named, since an admin would otherwise get everyone's grants. */
export function OwnGrants({ personId }: { personId: string }): ReactNode {
  const filters = { personId, page: useFilters().page };
  const query = useApi(["grants", filters], ({ grants }) => grants.list(filters), {
    keepsPrevious: true,
    staleTime: 5_000,
  });
  return (
    <Card title="Grants" about="The clients that may act for you.">
      <Loaded query={query}>
        {(page) => (
          <>
            {page.total === 0 && <Empty icon={Plug} title="No client acts for you" />}
            <ul>
              {page.data.map((grant) => (
                <OwnGrant key={grant.grantId} grant={grant} />
              ))}
            </ul>
            <Pager of={page} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
