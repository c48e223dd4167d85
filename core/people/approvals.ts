export const SIGN_IN_METHODS = ["link", "passkey", "sso"] as const;
export type SignInMethod = (typeof SIGN_IN_METHODS)[number];

/** What a person's session must be like for them to approve anything. */
export interface ApprovalPolicy {
  signInMethods: SignInMethod[];
  maxSignInAgeSeconds: number | null;
}

export const ANY_SIGN_IN: ApprovalPolicy = { signInMethods: [...SIGN_IN_METHODS], maxSignInAgeSeconds: null };

export function asksForNothing({ signInMethods, maxSignInAgeSeconds }: ApprovalPolicy): boolean {
  return signInMethods.length === SIGN_IN_METHODS.length && maxSignInAgeSeconds === null;
}

/** Under a policy that asks for anything, a person can add a way to sign in only this soon after signing in. */
export const RECENT_SIGN_IN_MINUTES = 10;

/** How long an agent waits between two polls (CIBA §7.3). */
export const POLL_INTERVAL_SECONDS = 5;
