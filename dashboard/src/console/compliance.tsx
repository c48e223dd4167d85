import type { ReactNode } from "react";
import { useApi } from "../data/queries.ts";
import { humanize } from "../ui/format.ts";
import { Card, Page } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { Lines, Status, Time } from "../ui/values.tsx";

export function Compliance(): ReactNode {
  const report = useApi(["compliance-report"], ({ compliance }) => compliance.report());
  const controls = useApi(["controls"], ({ compliance }) => compliance.controls());
  return (
    <Page title="Compliance" about="Evidence for an audit, from checks that really run. It is not a certification.">
      <Card
        title="Your organization"
        about={
          report.data && (
            <>
              Checked <Time at={report.data.generated_at} />
            </>
          )
        }
        actions={report.isSuccess && <Status is={report.data.overall_status} />}
      >
        <Loaded query={report}>
          {({ sections }) => (
            <Table
              label="Report"
              rows={sections}
              idOf={({ name }) => name}
              columns={{
                Check: ({ name }) => <Lines>{humanize(name)}</Lines>,
                Status: ({ status }) => <Status is={status} />,
                Finding: ({ details }) => details,
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card title="This server's controls" about="They run on a schedule. One that could not run is unknown.">
        <Loaded query={controls}>
          {(data) => (
            <Table
              label="Controls"
              rows={data.controls}
              idOf={({ id }) => id}
              columns={{
                Control: ({ id, name }) => <Lines below={id}>{name}</Lines>,
                Status: ({ status }) => <Status is={status} />,
                Why: ({ reason }) => reason,
                "Last checked": ({ lastChecked }) => <Time at={lastChecked} none="Not yet" />,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
