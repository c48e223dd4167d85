import { SECOND } from "../../../core/time.ts";

export const RENEWED_AFTER_MS = SECOND;

/** So a secret or an organization that another isolate has just made is refused to a flooding caller this long at most. */
export const BELIEVED_MS = 2 * SECOND;
