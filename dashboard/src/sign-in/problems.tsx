// What went wrong, and what to do next. No text here depends on whether a person exists or is suspended.
import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { AgentIdPError } from "../../../sdk/typescript/src/index.ts";
import { describeError, Notice } from "../ui/states.tsx";
import { Frame } from "./frame.tsx";
import { hasCode } from "./requests.ts";

interface Problem {
  title: string;
  advice: string;
  /** The server's message says what the provider did, which an admin needs to know. */
  showsCause?: boolean;
}

const PROBLEMS: Record<string, Problem> = {
  ORGANIZATION_NOT_FOUND: {
    title: "This address leads to no organization",
    advice: "Check that you copied all of it, or ask an admin for a new link.",
  },
  WRONG_ORIGIN: {
    title: "Sign in at this server's own address",
    advice: "This page was opened under another name for the server, where signing in does not work.",
  },
  SIGN_IN_FAILED: {
    title: "The sign-in did not work",
    advice: "Try again from the start, in this browser. If it fails again, ask an admin for a new link.",
  },
  SSO_REQUIRED: {
    title: "Use your company's sign-in",
    advice: "This organization lets people in only through their company account.",
  },
  SIGN_IN_AGAIN: {
    title: "Sign in again first",
    advice: "Your sign-in is too old for this, and nothing was changed.",
    showsCause: true,
  },
  SSO_PROVIDER_UNAVAILABLE: {
    title: "Your company's sign-in is not answering",
    advice: "Try again in a few minutes. If it goes on, tell an admin.",
    showsCause: true,
  },
  SSO_PROVIDER_ERROR: {
    title: "Your company's sign-in did not let you in",
    advice: "Try again. If it fails again, show this to an admin.",
    showsCause: true,
  },
  UNKNOWN_CLIENT: {
    title: "This client could not be identified",
    advice:
      "Nothing was shared with it. Remove this server from the client and add it again, or tell the client's makers.",
    showsCause: true,
  },
  WRONG_REDIRECT_URI: {
    title: "This request has the wrong return address",
    advice: "Nothing was shared. If someone sent you this link, do not trust it. Otherwise, tell the client's makers.",
    showsCause: true,
  },
  IDENTITY_TAKEN: {
    title: "That company account cannot be connected",
    advice: "Sign in with that account by itself, or start again and choose another.",
  },
  PROVIDER_NOT_FOUND: {
    title: "This address leads to no provider",
    advice: "An admin may have deleted it. Ask the agent for a new link.",
  },
  LINK_FOR_ANOTHER_PERSON: {
    title: "This link was made for someone else",
    advice: "Nothing was connected. If someone sent you this link, do not trust it.",
  },
  CONNECT_OUTDATED: {
    title: "This page is out of date",
    advice: "Connect an account from start to end in one browser, within 15 minutes.",
  },
  PROVIDER_ERROR: {
    title: "The provider did not connect your account",
    advice: "If you did not refuse there, try again. If it fails again, show this to an admin.",
    showsCause: true,
  },
  PROVIDER_UNAVAILABLE: {
    title: "The provider is not answering",
    advice: "Try again in a few minutes. If it goes on, tell an admin.",
    showsCause: true,
  },
};

interface Props {
  error: unknown;
  /** For an error that has no text of its own here. */
  title?: string;
}

function problemOf({ error, title = "You could not be signed in" }: Props): Problem {
  const code =
    error instanceof AgentIdPError && (error.details?.field === "id" ? "ORGANIZATION_NOT_FOUND" : error.code);
  return (
    (code ? PROBLEMS[code] : undefined) ?? {
      title,
      advice: "Try again in a moment. If it goes on, tell an admin.",
      showsCause: true,
    }
  );
}

/** For beside the button that failed. */
export function ProblemNotice(props: Props): ReactNode {
  const { error } = props;
  if (!(error instanceof AgentIdPError)) return <Notice tone="bad">{describeError(error)}</Notice>;
  const { title, advice, showsCause } = problemOf(props);
  return (
    <Notice tone="bad">
      <p className="font-medium">{title}</p>
      <p>{advice}</p>
      {showsCause && <p className="mt-1 text-xs">{describeError(error)}</p>}
    </Notice>
  );
}

async function readIssuer(): Promise<URL> {
  const response = await fetch("/.well-known/openid-configuration");
  return new URL(((await response.json()) as { issuer: string }).issuer);
}

/** A sign-in link's secret goes along, since it has not been spent. */
function SamePageAtIssuer(): ReactNode {
  const issuer = useQuery({ queryKey: ["issuer"], queryFn: readIssuer }).data;
  return (
    issuer && (
      <a className="link" href={issuer.origin + location.pathname + location.search + location.hash}>
        Open this page at {issuer.host}
      </a>
    )
  );
}

/** `children` are the way on. They are left out where they would fail in the same way. */
export function ProblemPage({ children, ...props }: Props & { children?: ReactNode }): ReactNode {
  const [{ error }, problem] = [props, problemOf(props)];
  const wayOn = hasCode(error, "WRONG_ORIGIN") ? <SamePageAtIssuer /> : children;
  return (
    <Frame title={problem.title}>
      <p role="alert">{problem.advice}</p>
      {problem.showsCause && <p className="text-xs text-muted">{describeError(error)}</p>}
      {problem !== PROBLEMS.ORGANIZATION_NOT_FOUND && wayOn}
    </Frame>
  );
}
