import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useFilters } from "../../data/filters.ts";
import { publicClient } from "../../data/session.ts";
import { TextFilter } from "../../ui/filter-bar.tsx";
import { Card, Facts, Page } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { Badge, Tags, type Tone } from "../../ui/values.tsx";
import { type ApiDocument, type Field, fieldsOf, type Operation, operationsOf, schemaOf } from "./document.ts";
import { Fields, Prose } from "./fields.tsx";
import { TryIt } from "./try-it.tsx";

const METHOD_TONES: Record<string, Tone> = { GET: "accent", POST: "good", DELETE: "bad" };

function Method({ is }: { is: string }): ReactNode {
  return <Badge tone={METHOD_TONES[is] ?? "warn"}>{is}</Badge>;
}

function needsOf({ security }: Operation): string[] {
  const names: Record<string, string> = {
    accessToken: "any token",
    clientSecret: "client authentication",
    operatorToken: "the operator's token",
  };
  return security.flatMap((way) =>
    Object.entries(way).map(([scheme, scopes]) => scopes.join(" ") || (names[scheme] ?? scheme)),
  );
}

function Index({ operations, current }: { operations: Operation[]; current: Operation }): ReactNode {
  const { get, set } = useFilters();
  const wanted = get("q")?.toLowerCase() ?? "";
  const found = operations.filter(({ method, path, summary }) =>
    `${method} ${path} ${summary}`.toLowerCase().includes(wanted),
  );
  return (
    <nav
      aria-label="Operations"
      className="card flex max-h-72 flex-col lg:sticky lg:top-5 lg:max-h-[calc(100dvh-13rem)]"
    >
      <div className="border-b p-3">
        <TextFilter name="q" label="Find an operation" />
      </div>
      <div className="overflow-y-auto p-2">
        {found.length === 0 && <p className="p-2 text-muted">No operation matches.</p>}
        {[...Map.groupBy(found, ({ tags }) => tags[0])].map(([tag, group]) => (
          <div key={tag} className="pb-2">
            <p className="px-2 py-1.5 text-xs font-semibold">{tag}</p>
            {group.map(({ operationId, method, path }) => (
              <button
                key={operationId}
                type="button"
                aria-current={operationId === current.operationId}
                onClick={() => set({ operation: operationId })}
                className="grid w-full grid-cols-[3.25rem_minmax(0,1fr)] rounded-md px-2 py-1.5 text-left font-mono text-xs wrap-anywhere hover:bg-sunken aria-[current=true]:bg-accent-soft"
              >
                <span className="text-muted">{method}</span> {path.replace("/api/v1", "")}
              </button>
            ))}
          </div>
        ))}
      </div>
    </nav>
  );
}

function Reference({ document }: { document: ApiDocument }): ReactNode {
  const chosen = useFilters().get("operation");
  const [token, setToken] = useState("");
  const operations = operationsOf(document);
  const operation = operations.find(({ operationId }) => operationId === chosen) ?? operations[0];
  if (!operation) return null;
  const answers = Object.entries(operation.responses);
  const parameters = operation.parameters.map(({ name, required, description, schema }) => ({
    path: name,
    isRequired: required,
    schema: { ...schema, description },
  }));
  const fieldsIn = (body: Operation["requestBody"] | Operation["responses"][string]): Field[] =>
    fieldsOf(document, schemaOf(body?.content) ?? {});
  const failures = answers.filter(([status]) => Number(status) >= 400);
  const errors = Object.fromEntries(
    failures.map(([status, { description }]) => [status, <Tags of={[...new Set(description.split(", "))]} />]),
  );
  return (
    <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[20rem_minmax(0,1fr)]">
      <Index operations={operations} current={operation} />
      <div key={operation.operationId} className="grid grid-cols-1 gap-5">
        <Card padded title={operation.summary}>
          <div className="grid grid-cols-1 gap-4">
            <p className="flex items-center gap-2">
              <Method is={operation.method} /> <code className="wrap-anywhere">{operation.path}</code>
            </p>
            {operation.description && (
              <p className="text-muted">
                <Prose>{operation.description}</Prose>
              </p>
            )}
            <Facts facts={{ "Needs one of": <Tags of={needsOf(operation)} none="Nothing: it is public" /> }} />
            <TryIt document={document} operation={operation} typedToken={token} onTokenTyped={setToken} />
          </div>
        </Card>
        <Fields title="Parameters" document={document} fields={parameters} />
        <Fields title="Request fields" document={document} fields={fieldsIn(operation.requestBody)} />
        <Fields title="Answer fields" document={document} fields={fieldsIn(answers[0]?.[1])} />
        <Card padded title="Errors">
          <Facts facts={errors} />
        </Card>
        <Fields title="Error fields" document={document} fields={fieldsIn(failures[0]?.[1])} />
      </div>
    </div>
  );
}

export function Explorer(): ReactNode {
  const document = useQuery({
    queryKey: ["openapi"],
    queryFn: async () => (await publicClient.call("getOpenApiDocument")) as unknown as ApiDocument,
    staleTime: Infinity,
  });
  return (
    <Page
      title="API explorer"
      about="Every route, from the schemas that validate requests."
      actions={
        <a href="/openapi.json" className="link">
          openapi.json
        </a>
      }
    >
      <Loaded query={document}>{(data) => <Reference document={data} />}</Loaded>
    </Page>
  );
}
