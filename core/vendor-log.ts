// What another service said when a call to it failed. Callers get our words, and the operator's log gets the vendor's.
import { log } from "./log.ts";

export interface VendorFailure {
  vendor: "stripe" | "vault" | "sign-in provider" | "account provider";
  /** What was asked, in our own words. It has no query and no secret. */
  call: string;
  status?: number | undefined;
  code?: unknown;
  message?: unknown;
  /** What the vendor's support asks for. */
  vendorRequestId?: unknown;
}

const LONGEST_MESSAGE = 500;
const LONGEST_NAME = 128;
const HIDDEN = "[hidden]";

/** Hiding a shorter text would only garble the message. */
const SHORTEST_SECRET = 4;

/** Stripe's keys, which it quotes in part, and Vault's tokens. */
const KNOWN_SECRET = /\b(?:[sr]k_|whsec_|hv[sbr]\.)[\w*.-]+/g;
const LONG_WORD = /[\w-]{32,}/g;
const UUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

const REQUEST_ID_HEADERS = [
  "X-Ms-Request-Id",
  "X-Okta-Request-Id",
  "X-Auth0-RequestId",
  "X-Amzn-RequestId",
  "X-Request-Id",
  "Request-Id",
  "CF-Ray",
];

export function requestIdIn(headers: Headers): string | undefined {
  return REQUEST_ID_HEADERS.map((name) => headers.get(name)).find(Boolean) ?? undefined;
}

function spellingsOf(secret: string): string[] {
  const inForm = new URLSearchParams({ "": secret }).toString().slice(1);
  return [secret, inForm, inForm.replaceAll("+", "%20"), JSON.stringify(secret).slice(1, -1)];
}

/** Secrets are hidden before the text is cut, so that a cut leaves no part of one. */
function clean(text: unknown, secrets: string[], longest: number): string | undefined {
  if (typeof text !== "string" || !text) return undefined;
  return secrets
    .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
    .replace(KNOWN_SECRET, HIDDEN)
    .slice(0, longest)
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, " ")
    .trim()
    .toWellFormed();
}

/** `sent` has the secrets that went with the call, since a vendor may quote what it refuses. */
export function logVendorFailure(failure: VendorFailure, sent: (string | undefined)[]): void {
  const { vendor, call, status, code, message, vendorRequestId } = failure;
  const secrets = sent
    .flatMap((secret) => (secret && secret.length >= SHORTEST_SECRET ? spellingsOf(secret) : []))
    .sort((a, b) => b.length - a.length);
  log({
    level: "warn",
    event: "vendor.failed",
    vendor,
    call: clean(call, [], LONGEST_MESSAGE),
    status,
    code: clean(code, secrets, LONGEST_NAME),
    // Any long word may be a token that we do not know of.
    reason: clean(message, secrets, 2 * LONGEST_MESSAGE)
      ?.replace(LONG_WORD, (word) => (UUID.test(word) ? word : HIDDEN))
      .slice(0, LONGEST_MESSAGE)
      .toWellFormed(),
    vendorRequestId: clean(vendorRequestId, secrets, LONGEST_NAME),
  });
}
