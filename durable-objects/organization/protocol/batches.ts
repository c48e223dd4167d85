// Admissions that share one call to the object.
import type { HandOver } from "./accounts.ts";
import type { Answer } from "./answers.ts";
import type { AdmittedCall, CallRequest } from "./calls.ts";
import type { ClientTokenRequest } from "./grants.ts";
import type { TokenGrant, TokenRequest } from "./tokens.ts";

/** Each kind of admission: what is asked, and what is granted. */
export interface Admissions {
  token: { request: TokenRequest; granted: TokenGrant | HandOver };
  call: { request: CallRequest; granted: AdmittedCall };
  client: { request: ClientTokenRequest & { organizationId: string }; granted: TokenGrant };
}

export type AdmissionKind = keyof Admissions;

export type Admitting<K extends AdmissionKind = AdmissionKind> = {
  [Kind in K]: { kind: Kind; request: Admissions[Kind]["request"] };
}[K];

/** While an organization is hot: how many gatherers its admissions are to go through. */
export interface Heat {
  gatherers?: number | undefined;
}

/** In place of an answer that takes long, so that it holds up no other. The answer is collected with it. */
export interface Ticket {
  ticket: string;
}

export interface BatchAnswer extends Heat {
  /** In the order of the requests. */
  answers: (Answer | Ticket)[];
}

/** It bounds a call's size, and how long the object is busy with one call while a stop waits. */
export const LARGEST_BATCH = 128;

export function gathererName(handle: string, index: number): string {
  return `${handle}/${index}`;
}
