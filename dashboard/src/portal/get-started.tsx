import { useQuery } from "@tanstack/react-query";
import { decodeJwt } from "jose/jwt/decode";
import { Check, GitFork, Power, ScrollText } from "lucide-react";
import { type ReactNode, useState } from "react";
import {
  type Agent,
  type AgentIdPClient,
  type Admin,
  type CredentialWithSecret,
} from "../../../sdk/typescript/src/index.ts";
import { newClient, publicClient, useOptionalSession } from "../data/session.ts";
import { Button } from "../ui/button.tsx";
import { Form, Pair, TextField } from "../ui/form.tsx";
import { Page, Tabs } from "../ui/layout.tsx";
import { Notice } from "../ui/states.tsx";
import { Code, Json } from "../ui/values.tsx";
import { CURL_TOKEN } from "./snippets.ts";

const PROMISES = [
  {
    icon: GitFork,
    title: "Delegation that only narrows",
    text: "A sub-agent gets less power than its parent, and its token says who it acts for.",
  },
  {
    icon: Power,
    title: "A kill switch that works at once",
    text: "Suspend an agent, and its next request is refused, with all that it delegated.",
  },
  {
    icon: ScrollText,
    title: "A log that outsiders can check",
    text: "Every token and change is in a hash chain, with signed checkpoints.",
  },
];

/** Held in memory only, so a reload forgets every secret. */
interface Progress {
  admin?: AgentIdPClient;
  /** Of an organization that was made here. */
  founder?: Admin;
  /** The organization's own. */
  issuer?: string;
  agent?: Agent;
  credential?: CredentialWithSecret;
  token?: string;
}

type Advance = (progress: Progress) => void;

function variablesOf({ clientId, clientSecret }: Pick<Admin, "clientId" | "clientSecret">, issuer: string): string {
  return [
    `AGENTIDP_API_URL=${location.origin}`,
    `AGENTIDP_ORGANIZATION_ISSUER=${issuer}`,
    `AGENTIDP_CLIENT_ID=${clientId}`,
    `AGENTIDP_CLIENT_SECRET=${clientSecret}`,
  ].join("\n");
}

function Step({
  number,
  title,
  state,
  children,
}: {
  number: number;
  title: string;
  state: "later" | "now" | "done";
  children: ReactNode;
}): ReactNode {
  const badge = { later: "bg-sunken text-muted", now: "bg-brand text-white", done: "bg-good-soft text-good" }[state];
  return (
    <li
      aria-current={state === "now" && "step"}
      className="card grid grid-cols-[auto_minmax(0,1fr)] items-center gap-x-4 gap-y-3 p-5"
    >
      <span className={`grid size-7 place-items-center rounded-full text-xs font-semibold ${badge}`}>
        {state === "done" ? <Check role="img" aria-label="Done" className="size-4" /> : number}
      </span>
      <h2 className={`text-base font-semibold ${state === "later" ? "text-muted" : ""}`}>{title}</h2>
      {state !== "later" && (
        <div className="col-span-2 sm:col-span-1 sm:col-start-2 grid grid-cols-1 gap-3">{children}</div>
      )}
    </li>
  );
}

function ChooseOrganization({ advance }: { advance: Advance }): ReactNode {
  const [way, setWay] = useState<"existing" | "new">("existing");
  const session = useOptionalSession();
  const isOpen = useQuery({ queryKey: ["sign-up"], queryFn: () => publicClient.organizations.signUpStatus() }).data
    ?.isOpen;
  async function logIn(
    clientId: string,
    clientSecret: string,
    founded?: Pick<Progress, "founder" | "issuer">,
  ): Promise<void> {
    const admin = newClient({ clientId, clientSecret });
    const scopes = founded ? undefined : (await admin.tokens.get()).scopes;
    if (scopes && !(scopes.includes("org:admin") && scopes.includes("agents:write")))
      throw new Error("This agent needs the scopes org:admin and agents:write, to give another a credential.");
    advance({ admin, ...founded });
  }
  async function signUp(name: string): Promise<void> {
    const { admin, issuer } = await publicClient.organizations.signUp(name);
    await logIn(admin.clientId, admin.clientSecret, { founder: admin, issuer });
  }
  return (
    <>
      {session?.can("org:admin") && (
        <Button className="justify-self-start" onClick={() => advance({ admin: session.client })}>
          Use my dashboard login
        </Button>
      )}
      {isOpen ? (
        <Tabs
          label="Organization"
          tabs={{ existing: "I have an admin credential", new: "Create an organization" }}
          current={way}
          onChoose={setWay}
        />
      ) : (
        <p className="text-muted">
          Enter an admin's credential.{isOpen === false && " Only this server's operator can create an organization."}
        </p>
      )}
      {way === "existing" ? (
        <Form
          key={way}
          submitLabel="Continue"
          onSubmit={(values) => logIn(values.text("clientId"), values.text("clientSecret"))}
        >
          <Pair>
            <TextField name="clientId" label="Client ID" hint="A local stack has both in .data/admin.env." />
            <TextField name="clientSecret" label="Client secret" type="password" />
          </Pair>
        </Form>
      ) : (
        <Form key={way} submitLabel="Create" onSubmit={(values) => signUp(values.text("name"))}>
          <TextField name="name" label="Organization name" hint="It starts on the free plan." />
        </Form>
      )}
    </>
  );
}

function Steps(): ReactNode {
  const [{ admin, founder, issuer, agent, credential, token }, setProgress] = useState<Progress>({});
  const advance: Advance = (next) => setProgress((progress) => ({ ...progress, ...next }));
  const stateOf = (before: unknown, own: unknown): "later" | "now" | "done" =>
    own ? "done" : before ? "now" : "later";
  const starter = { agentType: "custom", version: "1.0.0", deploymentEnv: "development" } as const;
  return (
    <ol className="grid grid-cols-1 gap-3">
      <Step number={1} title="Choose an organization" state={stateOf(true, admin)}>
        {!admin && <ChooseOrganization advance={advance} />}
        {admin && !founder && <p className="text-muted">You are signed in as its admin.</p>}
        {founder && issuer && (
          <>
            <Notice tone="warn">
              This is the admin's credential, which signs in to the dashboard. Save it now: it is not shown again.
            </Notice>
            <Code what="The admin's credential" wraps>
              {variablesOf(founder, issuer)}
            </Code>
          </>
        )}
      </Step>
      <Step number={2} title="Register an agent" state={stateOf(admin, agent)}>
        {agent ? (
          <p className="wrap-anywhere text-muted">{agent.email} now has an identity of its own.</p>
        ) : (
          <Form
            submitLabel="Register"
            onSubmit={async (values) =>
              advance({
                agent: await admin?.agents.register({
                  ...starter,
                  capabilities: [],
                  email: values.text("email"),
                  owner: values.text("owner"),
                }),
              })
            }
          >
            <Pair>
              <TextField name="email" label="Email" placeholder="first-agent@example.com" autoFocus />
              <TextField name="owner" label="Owner" placeholder="The team that answers for it" />
            </Pair>
          </Form>
        )}
      </Step>
      <Step number={3} title="Give it a credential" state={stateOf(agent, credential)}>
        {credential && issuer ? (
          <>
            <Notice tone="warn">Put this in the agent's environment. The secret is not shown again.</Notice>
            <Code what="The agent's credential" wraps>
              {variablesOf(credential, issuer)}
            </Code>
          </>
        ) : (
          <Form
            submitLabel="Generate a secret"
            onSubmit={async () =>
              advance({
                issuer: issuer ?? (await admin?.organizations.own())?.issuer,
                credential: await admin?.credentials.generate(agent?.agentId ?? ""),
              })
            }
          >
            <p className="text-muted">The agent trades its secret for tokens that last an hour.</p>
          </Form>
        )}
      </Step>
      <Step number={4} title="Get a token" state={stateOf(credential, token)}>
        {token ? (
          <>
            <Notice tone="good">This is a real token. Any OAuth client can get one in the same way.</Notice>
            <Code what="The access token" wraps>
              {token}
            </Code>
            <Json what="Its claims" value={decodeJwt(token)} />
          </>
        ) : (
          <Form
            submitLabel="Get a token"
            onSubmit={async () =>
              advance({
                token: (
                  await newClient({
                    organizationIssuer: issuer,
                    clientId: credential?.clientId,
                    clientSecret: credential?.clientSecret,
                  }).tokens.get()
                ).accessToken,
              })
            }
          >
            <Code what="The request">{CURL_TOKEN}</Code>
          </Form>
        )}
      </Step>
    </ol>
  );
}

export function GetStarted(): ReactNode {
  return (
    <Page
      title="An identity for every agent"
      about="Replace shared API keys with short-lived tokens. Four steps lead to your first one."
    >
      <div className="grid grid-cols-1 items-start gap-8 lg:grid-cols-[minmax(0,1fr)_18rem]">
        <Steps />
        <ul className="grid gap-6 lg:pt-3">
          {PROMISES.map(({ icon: Icon, title, text }) => (
            <li key={title} className="flex gap-3">
              <Icon aria-hidden className="size-8 shrink-0 rounded-lg bg-accent-soft p-2 text-accent" />
              <div>
                <p className="font-semibold">{title}</p>
                <p className="mt-1 text-muted">{text}</p>
              </div>
            </li>
          ))}
        </ul>
      </div>
    </Page>
  );
}
