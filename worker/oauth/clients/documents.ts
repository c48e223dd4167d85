// draft-ietf-oauth-client-id-metadata-document: a client's id is the URL of its metadata.
import { isLoopbackUrl } from "../../../core/clients/redirect-uris.ts";
import type { Config } from "../../../core/config.ts";
import { fetchJson, OutboundError, urlProblem } from "../../../core/outbound.ts";
import { isOurIssuer } from "../../../core/tokens/issuers.ts";
import {
  idTokenAlgorithmIn,
  keysIn,
  nameIn,
  needsAssertion,
  redirectUrisIn,
  type ClientWithUris,
  type Metadata,
} from "./metadata.ts";

const LONGEST_URL = 512;
const LARGEST_DOCUMENT = 16 * 1024;

export const isDocumentUrl = (clientId: string): boolean => /^https?:/i.test(clientId);

/** It must be spelt as a URL parser would, so that one document is one client, and no spelling slips past a block. */
function idProblem(config: Config, clientId: string): string | undefined {
  const url = clientId.length <= LONGEST_URL ? URL.parse(clientId) : null;
  if (url?.href !== clientId || url.pathname === "/" || clientId.includes("#"))
    return "must be a URL in its normal form, with a path and no fragment";
  if (url.protocol === "http:" && !isLoopbackUrl(url)) return "must be an https URL";
  return isOurIssuer(config, url.origin) ? "must not be on this server" : urlProblem(config, clientId);
}

/** Throws an `OutboundError`, whose message reads on from "the client's metadata document". */
export async function fetchClientDocument(config: Config, clientId: string): Promise<ClientWithUris> {
  const problem = idProblem(config, clientId);
  if (problem) throw new OutboundError(problem);
  const metadata = Object(await fetchJson(config, clientId, undefined, LARGEST_DOCUMENT)) as Metadata;
  if (metadata["client_id"] !== clientId) throw new OutboundError("has another client_id than its own URL");
  const [keys, needsKey] = [keysIn(metadata), needsAssertion(metadata)];
  if (needsKey && !keys) throw new OutboundError("asks for private_key_jwt, and has no usable key");
  const name = nameIn(metadata) ?? new URL(clientId).hostname;
  return {
    clientId,
    kind: "document",
    name,
    keys,
    needsAssertion: needsKey,
    redirectUris: redirectUrisIn(metadata),
    idTokenAlgorithm: idTokenAlgorithmIn(metadata),
  };
}
