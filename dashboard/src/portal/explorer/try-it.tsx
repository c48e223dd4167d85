import { type ReactNode, useState } from "react";
import { encodeFields, FORM_TYPE } from "../../../../sdk/typescript/src/form.ts";
import { useOptionalSession } from "../../data/session.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { AreaField, Form, Pair, TextField, type Values } from "../../ui/form.tsx";
import { Notice } from "../../ui/states.tsx";
import { Badge, Code } from "../../ui/values.tsx";
import { type ApiDocument, exampleOf, type Operation, schemaOf } from "./document.ts";

const TIMEOUT_MS = 60_000;

interface Draft {
  url: string;
  body: string | undefined;
  headers: Record<string, string>;
}

interface Answer {
  status: number;
  text: string;
}

function draftOf({ path, parameters, requestBody }: Operation, values: Values, token: string | undefined): Draft {
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => {
    if (/^\.+$/.test(values.text(`path.${name}`))) throw new Error(`${name} must be an id`);
    return encodeURIComponent(values.text(`path.${name}`));
  });
  const givenIn = (place: string): [string, string][] =>
    parameters
      .filter(({ name }) => values.optional(`${place}.${name}`))
      .map(({ name }) => [name, values.text(`${place}.${name}`)]);
  const query = new URLSearchParams(givenIn("query")).toString();
  const [type] = Object.keys(requestBody?.content ?? {});
  const fields = type ? (values.json("body") ?? {}) : undefined;
  return {
    url: filled + (query && `?${query}`),
    body: type === FORM_TYPE ? encodeFields(fields ?? {}) : JSON.stringify(fields),
    headers: {
      ...Object.fromEntries(givenIn("header")),
      ...(type && { "Content-Type": type }),
      ...(token && { Authorization: `Bearer ${token}` }),
    },
  };
}

async function send(method: string, { url, body, headers }: Draft): Promise<Answer> {
  // Without credentials, or a 401 from the token endpoint would open the browser's own login box.
  const response = await fetch(url, {
    method,
    body,
    headers,
    credentials: "omit",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = await response.text();
  const isJson = text !== "" && response.headers.get("Content-Type")?.includes("json");
  return { status: response.status, text: isJson ? JSON.stringify(JSON.parse(text), null, 2) : text };
}

export function TryIt({
  document,
  operation,
  typedToken,
  onTokenTyped,
}: {
  document: ApiDocument;
  operation: Operation;
  typedToken: string;
  onTokenTyped: (token: string) => void;
}): ReactNode {
  const { method, operationId, security } = operation;
  const sessionToken = useOptionalSession()?.token;
  const [answer, setAnswer] = useState<Answer>();
  const [unconfirmed, setUnconfirmed] = useState<Draft>();
  const takesToken = security.some((way) => !("clientSecret" in way));
  const body = schemaOf(operation.requestBody?.content);
  const isLogin = operationId === "requestToken" || operationId === "requestOrganizationToken";
  const example = isLogin
    ? { grant_type: "client_credentials", client_id: "", client_secret: "" }
    : body && exampleOf(document, body);

  async function submit(values: Values): Promise<void> {
    const draft = draftOf(operation, values, takesToken ? typedToken.trim() || sessionToken : undefined);
    setAnswer(undefined);
    if (method === "GET" || isLogin) setAnswer(await send(method, draft));
    else setUnconfirmed(draft);
  }
  return (
    <div className="grid grid-cols-1 gap-4">
      <Form submitLabel="Send" onSubmit={submit}>
        {takesToken && (
          <TextField
            name="token"
            label="Access token"
            type="password"
            optional={sessionToken !== undefined}
            hint={
              sessionToken ? "Without one, your dashboard login is used." : "It is kept only while this page is open."
            }
            value={typedToken}
            onChange={(event) => onTokenTyped(event.target.value)}
          />
        )}
        {operation.parameters.length > 0 && (
          <Pair>
            {operation.parameters.map(({ name, in: place, required, description, schema }) => (
              <TextField
                key={name}
                name={`${place}.${name}`}
                label={name}
                optional={!required}
                hint={description?.replaceAll("`", "")}
                // An optional one stays empty, or a list would come filtered by made-up values.
                {...{ [required ? "defaultValue" : "placeholder"]: String(exampleOf(document, schema)) }}
              />
            ))}
          </Pair>
        )}
        {body && (
          <AreaField name="body" label="Body, as JSON" mono rows={8} defaultValue={JSON.stringify(example, null, 2)} />
        )}
      </Form>
      {unconfirmed && (
        <Dialog title={`Send ${method} ${unconfirmed.url}?`} onClose={() => setUnconfirmed(undefined)}>
          <Form
            submitLabel="Send it"
            onCancel={() => setUnconfirmed(undefined)}
            onSubmit={async () => {
              setAnswer(await send(method, unconfirmed));
              setUnconfirmed(undefined);
            }}
          >
            <Notice tone="warn">This is the real API, and no sandbox: {operation.summary}.</Notice>
          </Form>
        </Dialog>
      )}
      <div aria-live="polite" className="grid grid-cols-1 gap-2">
        {answer && (
          <>
            <p className="font-medium">
              Answer <Badge tone={answer.status < 300 ? "good" : "bad"}>{answer.status}</Badge>
            </p>
            {answer.text && (
              <Code what="The answer" wraps>
                {answer.text}
              </Code>
            )}
          </>
        )}
      </div>
    </div>
  );
}
