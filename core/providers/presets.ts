// What four providers need beyond RFC 6749, from their own documentation.

export const PRESET_NAMES = ["github", "google", "microsoft", "slack"] as const;
export type PresetName = (typeof PRESET_NAMES)[number];

export const AUTH_METHODS = ["client_secret_basic", "client_secret_post"] as const;

export interface Preset {
  name: string;
  identifier: string;
  authorizationEndpoint: string;
  tokenEndpoint: string;
  revocationEndpoint: string | null;
  /** Added to the authorization request, unless the endpoint's own query has them. */
  parameters?: Record<string, string>;
  /** Asked for besides the admin's. */
  scopes?: string[];
  /** Errors which say that a refresh token is dead, besides those that mean so at any provider. */
  deadTokenErrors?: string[];
}

export const PRESETS: Record<PresetName, Preset> = {
  github: {
    name: "GitHub",
    identifier: "https://api.github.com",
    authorizationEndpoint: "https://github.com/login/oauth/authorize",
    tokenEndpoint: "https://github.com/login/oauth/access_token",
    revocationEndpoint: "https://api.github.com/applications",
  },
  google: {
    name: "Google",
    identifier: "https://www.googleapis.com",
    authorizationEndpoint: "https://accounts.google.com/o/oauth2/v2/auth",
    tokenEndpoint: "https://oauth2.googleapis.com/token",
    revocationEndpoint: "https://oauth2.googleapis.com/revoke",
    // Without both, Google sends a refresh token only for a person's first consent, or never.
    parameters: { access_type: "offline", prompt: "consent" },
  },
  microsoft: {
    name: "Microsoft",
    identifier: "https://graph.microsoft.com",
    authorizationEndpoint: "https://login.microsoftonline.com/common/oauth2/v2.0/authorize",
    tokenEndpoint: "https://login.microsoftonline.com/common/oauth2/v2.0/token",
    revocationEndpoint: null,
    // `consent` would stop people whose tenant lets only its admins consent.
    parameters: { prompt: "select_account" },
    scopes: ["offline_access"],
    deadTokenErrors: ["interaction_required", "consent_required"],
  },
  slack: {
    name: "Slack",
    identifier: "https://slack.com/api",
    authorizationEndpoint: "https://slack.com/oauth/v2/authorize",
    tokenEndpoint: "https://slack.com/api/oauth.v2.access",
    revocationEndpoint: "https://slack.com/api/auth.revoke",
    deadTokenErrors: ["token_revoked", "account_inactive"],
  },
};

/** A provider whose endpoint is a vendor's has that vendor's quirks, whether or not the admin says so. */
export function presetAt(authorizationEndpoint: string | undefined): PresetName | undefined {
  const origin = URL.parse(authorizationEndpoint ?? "")?.origin;
  return PRESET_NAMES.find((name) => new URL(PRESETS[name].authorizationEndpoint).origin === origin);
}
