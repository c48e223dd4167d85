import type { ReactNode } from "react";
import { collect, useApi } from "../../data/queries.ts";
import { Card } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { Badge, Lines, Time } from "../../ui/values.tsx";
import { ActionDialog } from "../actions.tsx";

const METHODS = { link: "A link", passkey: "A passkey", sso: "Company sign-in" };

export function Sessions(): ReactNode {
  const query = useApi(["own-sessions"], ({ me }) => collect(me.sessions({ limit: 100 }), 100), { staleTime: 5_000 });
  return (
    <Card title="Sessions" about="The browsers in which you are signed in. Each session lasts 12 hours.">
      <Loaded query={query}>
        {({ items }) => (
          <Table
            label="Sessions"
            rows={items}
            idOf={({ sessionId }) => sessionId}
            columns={{
              Browser: ({ ipAddress, userAgent, isCurrent }) => (
                <Lines below={userAgent}>
                  {ipAddress ?? "Unknown address"} {isCurrent && <Badge tone="accent">This browser</Badge>}
                </Lines>
              ),
              "Began with": ({ method }) => METHODS[method],
              Began: ({ createdAt }) => <Time at={createdAt} />,
              Ends: ({ expiresAt }) => <Time at={expiresAt} />,
            }}
            actions={({ sessionId, isCurrent }) =>
              !isCurrent && (
                <ActionDialog
                  label="End"
                  small
                  look="danger"
                  title="End this session?"
                  done="The session has ended."
                  run={({ me }) => me.endSession(sessionId)}
                >
                  <p>That browser is signed out at once.</p>
                </ActionDialog>
              )
            }
          />
        )}
      </Loaded>
    </Card>
  );
}
