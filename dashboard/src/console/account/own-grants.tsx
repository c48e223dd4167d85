import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import { useFilters } from "../../data/filters.ts";
import { useApi } from "../../data/queries.ts";
import { Card } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { GRANT_COLUMNS } from "../grants/columns.tsx";
import { RevokeGrant } from "../grants/grant-actions.tsx";

/** The person is named, since an admin would otherwise get everyone's grants. */
export function OwnGrants({ personId }: { personId: string }): ReactNode {
  const filters = { personId, page: useFilters().page };
  const query = useApi(["grants", filters], ({ grants }) => grants.list(filters), {
    keepsPrevious: true,
    staleTime: 5_000,
  });
  return (
    <Card title="Grants" about="The clients that may act for you.">
      <PagedTable
        label="Grants"
        query={query}
        idOf={({ grantId }) => grantId}
        columns={GRANT_COLUMNS}
        actions={(grant) => <RevokeGrant grant={grant} />}
        empty={<Empty icon={Plug} title="No client acts for you" />}
      />
    </Card>
  );
}
