// Made from the OpenAPI document by `npm run sdk:generate`.
export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
  schemas: {
    OAuthError: {
      error: string;
      error_description: string;
      code?: string;
      message?: string;
      details?: {
        [key: string]: unknown;
      };
    };
    Error: {
      code: string;
      message: string;
      details?: {
        [key: string]: unknown;
      };
    };
    TokenResponse: {
      access_token: string;
      /** @enum {string} */
      token_type: "Bearer" | "DPoP";
      expires_in: number;
      scope: string;
      id_token?: string;
      refresh_token?: string;
      issued_token_type?: string;
    };
    OAuthAndApiError: {
      error: string;
      error_description: string;
      code: string;
      message: string;
      details?: {
        [key: string]: unknown;
      };
    };
    Introspection:
      | {
          iss: string;
          aud: string | string[];
          sub: string;
          /** @description The agent or the client that holds the token. It is `dashboard` for a session's */
          client_id: string;
          scope: string;
          jti: string;
          iat: number;
          exp: number;
          organization_id: string;
          /** @description A revocation ends the tokens that it names whose epoch is lower than its own */
          epoch: number;
          cnf?: {
            jkt: string;
          };
          act?: components["schemas"]["Act"];
          /** @description Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller */
          unproven_actors?: string[];
          /** @description The `jti` of each token that this one derives from, after the ids of a person's session or grant */
          ancestors?: string[];
          /** @description The audiences of those tokens that this one does not have */
          ancestor_aud?: string[];
          /** @constant */
          active: true;
          /** @enum {string} */
          token_type: "Bearer" | "DPoP";
        }
      | {
          /** @constant */
          active: false;
        };
    /** @description Who is acting for `sub`, the newest outermost (RFC 8693 §4.1) */
    Act: {
      sub: string;
      act?: components["schemas"]["Act"];
    };
    RevocationFeed: {
      data: components["schemas"]["Revocation"][];
      cursor: string;
      hasMore: boolean;
    };
    Revocation: {
      /** @enum {string} */
      type: "token" | "agent" | "resource" | "partner" | "organization";
      /** @description For `token`: matches `jti`, or one of `ancestors` */
      jti?: string;
      /** @description For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person */
      agentId?: string;
      /** @description For `resource`: matches one of `aud` or `ancestor_aud` */
      resource?: string;
      /** @description For `partner`: matches a `sub` that starts with `partner:<partnerId>:` */
      partnerId?: string;
      /** @description It ends the matching tokens whose `epoch` is lower */
      epoch: number;
      /**
       * Format: date-time
       * @description By then they have all expired
       */
      expiresAt: string;
    };
    AgentInfo: {
      iss: string;
      aud: string | string[];
      sub: string;
      /** @description The agent or the client that holds the token. It is `dashboard` for a session's */
      client_id: string;
      scope: string;
      jti: string;
      iat: number;
      exp: number;
      organization_id: string;
      /** @description A revocation ends the tokens that it names whose epoch is lower than its own */
      epoch: number;
      cnf?: {
        jkt: string;
      };
      act?: components["schemas"]["Act"];
      /** @description Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller */
      unproven_actors?: string[];
      /** @description The `jti` of each token that this one derives from, after the ids of a person's session or grant */
      ancestors?: string[];
      /** @description The audiences of those tokens that this one does not have */
      ancestor_aud?: string[];
      agent_id?: string;
      did?: string;
      name?: string;
      agent_type?: string;
      deployment_env?: string;
      version?: string;
      owner?: string;
      capabilities?: string[];
    };
    UserInfo: {
      sub: string;
      organization_id: string;
      email?: string;
      /** @constant */
      email_verified?: false;
      name?: string;
    } & {
      [key: string]: unknown;
    };
    ServerMetadata: {
      issuer: string;
      token_endpoint: string;
      jwks_uri: string;
    } & {
      [key: string]: unknown;
    };
    KeySet: {
      keys: components["schemas"]["Jwk"][];
    };
    Jwk: {
      [key: string]: unknown;
    };
    NewAgent: {
      /** Format: email */
      email: string;
      /** @enum {string} */
      agentType:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      /** @example 1.0.0 */
      version: string;
      /** @description What the agent can do. They describe it, and allow nothing */
      capabilities: string[];
      owner: string;
      /** @enum {string} */
      deploymentEnv: "development" | "staging" | "production";
      /** @description The most that the agent can be granted. The default is agents:read */
      scopes?: string[];
      name?: string | null;
      description?: string | null;
      endpoint?: string | null;
      metadata?: {
        [key: string]: unknown;
      } | null;
      isPublic?: boolean;
      /** @description The agents that may exchange this agent's tokens */
      mayDelegateTo?: string[];
      /** @description The agents that may delegate to this one, or null for all. Setting it needs org:admin */
      acceptsDelegationFrom?: string[] | null;
      /** @description The person who answers for the agent. Setting it needs org:admin */
      sponsorId?: string | null;
      /** @description With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin */
      redirectUris?: string[];
      /** @description Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin */
      limits?: components["schemas"]["AgentLimits"] | null;
      /**
       * Format: uuid
       * @description The caller's own organization, which is also the default
       */
      organization_id?: string;
    };
    /** @description They count all that is done on an agent's authority, within the organization's own limits */
    AgentLimits: {
      requestsPerMinute?: number | null;
      maxCallsPerDay?: number | null;
      maxTokensPerDay?: number | null;
    };
    Agent: {
      /** Format: uuid */
      agentId: string;
      email: string;
      /** @enum {string} */
      agentType:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      version: string;
      capabilities: string[];
      owner: string;
      /** @enum {string} */
      deploymentEnv: "development" | "staging" | "production";
      /** @enum {string} */
      status: "active" | "suspended" | "decommissioned";
      scopes: string[];
      /** Format: uuid */
      organizationId: string;
      did: string;
      name?: string;
      description?: string;
      endpoint?: string;
      metadata?: {
        [key: string]: unknown;
      };
      isPublic: boolean;
      mayDelegateTo: string[];
      /** @description Null for anyone in the organization */
      acceptsDelegationFrom?: string[] | null;
      /**
       * Format: uuid
       * @description The person who answers for it
       */
      sponsorId?: string;
      redirectUris?: string[];
      limits?: components["schemas"]["AgentLimits"];
      /** @description While it is suspended: whether only an admin can reactivate it */
      suspendedByAdmin?: boolean;
      /** @description A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it */
      unconfirmedAttributes?: ("agentType" | "deploymentEnv" | "owner" | "capabilities")[];
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
      /**
       * Format: date-time
       * @description When it last got a token, as of about a second ago. Left out if it got none for as long as the audit log is kept
       * @example 2026-03-01T09:30:00.000Z
       */
      lastActiveAt?: string;
    };
    /** @description Null removes an optional field */
    AgentChanges: {
      /** @enum {string} */
      agentType?:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      /** @example 1.0.0 */
      version?: string;
      /** @description What the agent can do. They describe it, and allow nothing */
      capabilities?: string[];
      owner?: string;
      /** @enum {string} */
      deploymentEnv?: "development" | "staging" | "production";
      /** @description The most that the agent can be granted. The default is agents:read */
      scopes?: string[];
      name?: string | null;
      description?: string | null;
      endpoint?: string | null;
      metadata?: {
        [key: string]: unknown;
      } | null;
      isPublic?: boolean;
      /** @description The agents that may exchange this agent's tokens */
      mayDelegateTo?: string[];
      /** @description The agents that may delegate to this one, or null for all. Setting it needs org:admin */
      acceptsDelegationFrom?: string[] | null;
      /** @description The person who answers for the agent. Setting it needs org:admin */
      sponsorId?: string | null;
      /** @description With any, people can let the agent act for them by the authorization code flow. Setting it needs org:admin */
      redirectUris?: string[];
      /** @description Replaces the agent's limits. One that is left out is the organization's default. It needs org:admin */
      limits?: components["schemas"]["AgentLimits"] | null;
      /** @enum {string} */
      status?: "active" | "suspended" | "decommissioned";
      /**
       * @description In place of `scopes`: takes these away, and leaves the others as they are now
       * @example [
       *       "files:write"
       *     ]
       */
      removeScopes?: string[];
      /**
       * @description Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop
       * @example {
       *       "scopes": [
       *         "files:read"
       *       ]
       *     }
       */
      expected?: {
        [key: string]: unknown;
      };
    };
    /** @description Exactly one of these */
    AgentSelection: {
      agentIds?: string[];
      owner?: string;
      /** @enum {string} */
      deploymentEnv?: "development" | "staging" | "production";
      /** Format: uuid */
      sponsorId?: string;
    };
    BulkSuspension: {
      /** @description How many were active, and are now suspended */
      suspended: number;
      /** @description Ids that are no agent's here. The others are suspended */
      unknownAgentIds?: string[];
    };
    NewCredential: {
      expiresAt?: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
    };
    CredentialWithSecret: {
      /** Format: uuid */
      credentialId: string;
      /** Format: uuid */
      clientId: string;
      /** @enum {string} */
      status: "active" | "revoked";
      /** Format: date-time */
      createdAt: string;
      expiresAt: string | null;
      revokedAt: string | null;
      lastUsedAt: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
      /** @description Shown only this once */
      clientSecret: string;
    };
    Credential: {
      /** Format: uuid */
      credentialId: string;
      /** Format: uuid */
      clientId: string;
      /** @enum {string} */
      status: "active" | "revoked";
      /** Format: date-time */
      createdAt: string;
      expiresAt: string | null;
      revokedAt: string | null;
      lastUsedAt: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
    };
    Rotation: {
      /** @description The default is to keep the present expiry; null removes it */
      expiresAt?: string | null;
      /** @description How long the old secret still works */
      gracePeriodSeconds?: number;
    };
    AgentKey: {
      /** Format: uuid */
      keyId: string;
      /** Format: uuid */
      agentId: string;
      jwk: components["schemas"]["Jwk"];
      /** @description RFC 7638 */
      thumbprint: string;
      /** Format: date-time */
      createdAt: string;
    };
    /** @description Matches are exact, or by a trailing * after a prefix. The issuer's is exact */
    NewTrustRule: {
      /** @description The tokens' `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched */
      issuer: string;
      audience: string;
      subject: string;
      /** @description Further claims that must match. An object stands for a nested claim */
      claims?: {
        [key: string]: unknown;
      };
      /**
       * @description The claim that must have the audience
       * @default aud
       * @enum {string}
       */
      audienceClaim?: "aud" | "client_id";
      /** @description Where the keys are, in place of discovery. It must load within 5 s */
      jwksUri?: string | null;
      /** @description The key set itself, in place of discovery */
      jwks?: {
        [key: string]: unknown;
      } | null;
    };
    TrustRule: {
      /** Format: uuid */
      ruleId: string;
      /** Format: uuid */
      agentId: string;
      issuer: string;
      audience: string;
      subject: string;
      claims: {
        [key: string]: unknown;
      };
      /** @enum {string} */
      audienceClaim?: "aud" | "client_id";
      jwksUri?: string | null;
      jwks?: {
        [key: string]: unknown;
      } | null;
      /** @description Left out if there are none */
      warnings?: string[];
      /** Format: date-time */
      createdAt: string;
    };
    TrustRuleCheck: {
      /** @description Whether the token would log the agent in now */
      matches: boolean;
      /** @description A rule whose claims and keys fit the token, also if it has expired */
      ruleId: string | null;
      /** @description What is wrong whatever the rule */
      problems: string[];
      /** @description The token's `iss`, `sub`, `aud` and `client_id` */
      unverified: {
        [key: string]: string | string[];
      };
      rules: {
        /** Format: uuid */
        ruleId: string;
        /** Format: uuid */
        agentId: string;
        issuer: string;
        audience: string;
        subject: string;
        claims: {
          [key: string]: unknown;
        };
        /** @enum {string} */
        audienceClaim?: "aud" | "client_id";
        jwksUri?: string | null;
        jwks?: {
          [key: string]: unknown;
        } | null;
        /** @description Left out if there are none */
        warnings?: string[];
        /** Format: date-time */
        createdAt: string;
        matches: boolean;
        reasons: string[];
      }[];
    };
    NewPerson: {
      /** Format: email */
      email: string;
      name?: string;
      /** @enum {string} */
      role: "member" | "auditor" | "approver" | "admin";
      /** @description The resources' scopes that the person may hand to an agent or a client */
      scopes?: string[];
    };
    InvitedPerson: {
      /** Format: uuid */
      personId: string;
      email: string;
      name: string | null;
      /**
       * @description The highest of what an admin gave and what the person's groups give
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      scopes: string[];
      /** @enum {string} */
      status: "active" | "suspended";
      /** @description Who they are at the company's provider, once they have signed in there */
      identity: {
        issuer: string;
        subject: string;
      } | null;
      /** @description Those that the SSO setting names, as of their last company sign-in */
      groups: string[];
      lastSignedInAt: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
      /** @description Shown only this once. It works once, within a day */
      signInUrl: string;
      /** Format: date-time */
      signInUrlExpiresAt: string;
    };
    Person: {
      /** Format: uuid */
      personId: string;
      email: string;
      name: string | null;
      /**
       * @description The highest of what an admin gave and what the person's groups give
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      scopes: string[];
      /** @enum {string} */
      status: "active" | "suspended";
      /** @description Who they are at the company's provider, once they have signed in there */
      identity: {
        issuer: string;
        subject: string;
      } | null;
      /** @description Those that the SSO setting names, as of their last company sign-in */
      groups: string[];
      lastSignedInAt: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
    };
    PersonName: {
      /** Format: uuid */
      personId: string;
      /** @description Their email, if they have no name */
      name: string;
    };
    PersonChanges: {
      name?: string | null;
      /** @enum {string} */
      role?: "member" | "auditor" | "approver" | "admin";
      /** @description The resources' scopes that the person may hand to an agent or a client */
      scopes?: string[];
      /** @enum {string} */
      status?: "active" | "suspended";
      /**
       * @description In place of `scopes`: takes these away, and leaves the others as they are now
       * @example [
       *       "files:write"
       *     ]
       */
      removeScopes?: string[];
      /**
       * @description Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop
       * @example {
       *       "scopes": [
       *         "files:read"
       *       ]
       *     }
       */
      expected?: {
        [key: string]: unknown;
      };
    };
    SignInLink: {
      /** Format: uuid */
      personId: string;
      /** @description Shown only this once. It works once, within a day */
      signInUrl: string;
      /** Format: date-time */
      signInUrlExpiresAt: string;
      /** @enum {string} */
      kind: "invitation" | "recovery" | "own" | "operator";
    };
    FirstPerson: {
      /** Format: email */
      email: string;
      name?: string;
    };
    SignInOptions: {
      organizationName: string;
      /** @description False where the server has an address and no host name */
      passkeys: boolean;
      sso: {
        /** @description Where the browser will be sent */
        host: string;
        required: boolean;
      } | null;
      /** @description Null alike for a link that is wrong, used or expired */
      link: {
        /** @enum {string} */
        kind: "invitation" | "recovery" | "own" | "operator";
        email: string;
        name: string | null;
        needsSso: boolean;
      } | null;
    };
    SignedIn: {
      /** Format: uuid */
      personId: string;
      /** Format: date-time */
      expiresAt: string;
    };
    PasskeyChallenge: {
      options: {
        [key: string]: unknown;
      };
      /** @description To send back with the browser's answer */
      state: string;
    };
    PasskeyCredential: {
      id: string;
    } & {
      [key: string]: unknown;
    };
    SessionToken: {
      access_token: string;
      /** @constant */
      token_type: "Bearer";
      expires_in: number;
      scope: string;
    };
    Session: {
      /** Format: uuid */
      sessionId: string;
      /** @enum {string} */
      method: "link" | "passkey" | "sso";
      isCurrent: boolean;
      ipAddress: string | null;
      userAgent: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      expiresAt: string;
    };
    Passkey: {
      /** Format: uuid */
      passkeyId: string;
      name: string;
      /** Format: date-time */
      createdAt: string;
      lastUsedAt: string | null;
    };
    NewPasskey: {
      /** @default Passkey */
      name?: string;
      state: string;
      credential: components["schemas"]["PasskeyCredential"];
    };
    SsoSetting: {
      issuer: string;
      clientId: string;
      autoJoin: components["schemas"]["AutoJoin"] | null;
      groupsClaim: string | null;
      groups: components["schemas"]["GroupAccess"];
      required: boolean;
      /** @description To register at the provider */
      redirectUri: string;
      backchannelLogoutUri: string;
      /** Format: date-time */
      updatedAt: string;
    };
    /** @description Anyone whom the provider lets sign in to this client joins with this */
    AutoJoin: {
      /** @enum {string} */
      role: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client
       * @default []
       */
      scopes?: string[];
    };
    /** @description By the group's name or id: what its members get, besides what an admin gave them */
    GroupAccess: {
      [key: string]: {
        /** @enum {string} */
        role?: "member" | "auditor" | "approver" | "admin";
        /** @description The resources' scopes that the person may hand to an agent or a client */
        scopes?: string[];
      };
    };
    NewSsoSetting: {
      issuer: string;
      clientId: string;
      /** @description It may be left out if the issuer and the client stay the same */
      clientSecret?: string;
      autoJoin?: components["schemas"]["AutoJoin"] | null;
      /** @description The default is `groups`, if there are any */
      groupsClaim?: string | null;
      groups?: components["schemas"]["GroupAccess"];
      /** @description Links and passkeys are then not enough to sign in */
      required?: boolean;
    };
    CompanySignIn: {
      url: string;
    };
    RegisteredClient: {
      client_id: string;
      client_id_issued_at: number;
      client_secret?: string;
      /** @constant */
      client_secret_expires_at?: 0;
      client_name?: string;
      redirect_uris: string[];
      token_endpoint_auth_method: string;
      grant_types: string[];
      response_types: string[];
      jwks_uri?: string;
      id_token_signed_response_alg?: string;
    };
    /** @description Clients' ids, hosts (with their subdomains), or apps' schemes. The CLI is outside it */
    ClientPolicy: {
      /** @default any */
      allow?: "any" | string[];
      /**
       * @description These are refused even if they are allowed
       * @default []
       */
      block?: string[];
    };
    AuthorizationStep:
      | components["schemas"]["AuthorizationRedirect"]
      | {
          /** @constant */
          step: "consent";
          organizationName: string;
          person: {
            /** Format: uuid */
            personId: string;
            email: string;
            name: string | null;
          };
          client: {
            /** @description The client's own word, unless it is an agent or the CLI */
            name: string;
            /** @enum {string} */
            kind: "agent" | "document" | "registered" | "cli";
            /** @description The host that serves its metadata document */
            documentHost: string | null;
            /** @description Where the answer goes: a host, or an app's scheme */
            redirectHost: string;
            /** @description The answer goes to a program on the person's own device */
            isLocal: boolean;
            /** @description No other program can pose as it */
            isAssured: boolean;
          };
          /** @description Null for this API */
          resource: {
            identifier: string;
            name: string | null;
          } | null;
          scopes: {
            name: string;
            description: string | null;
            /** @description The person has not given it to this client before */
            isNew: boolean;
          }[];
          /** @description Asked for, and not the person's to give */
          withheld: {
            name: string;
            description: string | null;
          }[];
          /** @description To send back with the decision */
          state: string;
        }
      | {
          /** @constant */
          step: "refused";
          organizationName: string;
          person: {
            /** Format: uuid */
            personId: string;
            email: string;
            name: string | null;
          };
          client: {
            /** @description The client's own word, unless it is an agent or the CLI */
            name: string;
            /** @enum {string} */
            kind: "agent" | "document" | "registered" | "cli";
            /** @description The host that serves its metadata document */
            documentHost: string | null;
            /** @description Where the answer goes: a host, or an app's scheme */
            redirectHost: string;
            /** @description The answer goes to a program on the person's own device */
            isLocal: boolean;
            /** @description No other program can pose as it */
            isAssured: boolean;
          };
          error: string;
          message: string;
          /** @description Tells the client. The page goes there only on a click */
          url: string;
        };
    AuthorizationRedirect: {
      /** @constant */
      step: "redirect";
      url: string;
    };
    Grant: {
      /** Format: uuid */
      grantId: string;
      /** Format: uuid */
      personId: string;
      clientId: string;
      /** @description The client's own word, unless it is an agent or the CLI */
      clientName: string;
      /** @enum {string} */
      clientKind: "agent" | "document" | "registered" | "cli";
      /** @description That of its metadata document, and those that codes were sent to */
      hosts: string[];
      /** @description Null for this API */
      resource: string | null;
      scopes: string[];
      /**
       * Format: uuid
       * @description The partner whose ID-JAG stood in for the consent
       */
      partnerId?: string;
      /** Format: date-time */
      createdAt: string;
      lastUsedAt: string | null;
    };
    NewResource: {
      /** @description An absolute URI without a fragment. It is the `aud` of the resource's tokens */
      identifier: string;
      name: string;
      scopes: string[];
      /** @default 3600 */
      tokenTtlSeconds?: number;
      /**
       * @description By scope: what it lets a client do, in words for the consent page
       * @default {}
       */
      scopeDescriptions?: {
        [key: string]: string;
      };
      /** @default false */
      requireDpop?: boolean;
      /**
       * @description It gets no token with an actor that was only named by a delegator
       * @default false
       */
      requireProvenActor?: boolean;
    };
    Resource: {
      /** Format: uuid */
      resourceId: string;
      identifier: string;
      name: string;
      scopes: string[];
      scopeDescriptions?: {
        [key: string]: string;
      };
      tokenTtlSeconds: number;
      requireDpop: boolean;
      requireProvenActor?: boolean;
      /** @description False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer */
      hasSharedIssuer?: boolean;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
    };
    ResourceChanges: {
      name?: string;
      scopes?: string[];
      tokenTtlSeconds?: number;
      /** @description By scope: what it lets a client do, in words for the consent page */
      scopeDescriptions?: {
        [key: string]: string;
      };
      requireDpop?: boolean;
      /** @description It gets no token with an actor that was only named by a delegator */
      requireProvenActor?: boolean;
      /**
       * @description Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop
       * @example {
       *       "scopes": [
       *         "files:read"
       *       ]
       *     }
       */
      expected?: {
        [key: string]: unknown;
      };
    };
    NewDelegation: {
      /** Format: uuid */
      delegatee_id: string;
      /** @description Separated by spaces */
      scope: string;
      /** @description It is never later than the expiry of the caller's token */
      expires_at?: string;
      /** @description The identifier of the API that the token is for. The default is this one */
      resource?: string;
      /** @description Binds the token to the delegatee's DPoP key. One of its registered keys makes the delegatee proven */
      dpop_jkt?: string;
    };
    IssuedDelegation: {
      /**
       * Format: uuid
       * @description The delegated token's `jti`
       */
      chain_id: string;
      delegator_id: string;
      /** Format: uuid */
      delegatee_id: string;
      scope: string;
      /** Format: date-time */
      expires_at: string;
      /** @description Everyone from the first delegator to the delegatee */
      chain: string[];
      /** @description Those in the chain that were named, and did not authenticate */
      unproven_actors?: string[];
      /** @description The link above this one */
      parent_chain_id: string | null;
      /** @description Empty for this API */
      resources: string[];
      /** @enum {string} */
      status: "active" | "revoked" | "expired";
      token: string;
    };
    DelegationVerdict:
      | {
          /**
           * Format: uuid
           * @description The delegated token's `jti`
           */
          chain_id: string;
          delegator_id: string;
          /** Format: uuid */
          delegatee_id: string;
          scope: string;
          /** Format: date-time */
          expires_at: string;
          /** @description Everyone from the first delegator to the delegatee */
          chain: string[];
          /** @description Those in the chain that were named, and did not authenticate */
          unproven_actors?: string[];
          /** @description The link above this one */
          parent_chain_id: string | null;
          /** @description Empty for this API */
          resources: string[];
          /** @constant */
          valid: true;
        }
      | {
          /** @constant */
          valid: false;
          /** @enum {string} */
          reason: "invalid" | "expired" | "revoked" | "not_delegated";
        };
    Delegation: {
      /**
       * Format: uuid
       * @description The delegated token's `jti`
       */
      chain_id: string;
      delegator_id: string;
      /** Format: uuid */
      delegatee_id: string;
      scope: string;
      /** Format: date-time */
      expires_at: string;
      /** @description Everyone from the first delegator to the delegatee */
      chain: string[];
      /** @description Those in the chain that were named, and did not authenticate */
      unproven_actors?: string[];
      /** @description The link above this one */
      parent_chain_id: string | null;
      /** @description Empty for this API */
      resources: string[];
      /** @enum {string} */
      status: "active" | "revoked" | "expired";
      /** Format: date-time */
      created_at: string;
    };
    NewPartner: {
      name: string;
      /** @description Where its keys are. Give this or `jwks` */
      jwks_uri?: string;
      /** @description Its key set, where no URL can be reached */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /** @description The values of `organization_id` to accept. Empty is all */
      allowed_organizations?: string[];
      expires_at?: string | null;
      /** @description What the partner's tokens must have in `aud`. Token exchange needs one */
      audience?: string | null;
      /**
       * @description The claim that must have the audience. The default is `aud`
       * @enum {string}
       */
      audience_claim?: "aud" | "client_id";
      /** @description The resource scopes that its tokens can be exchanged for */
      allowed_scopes?: string[];
      /** @description Its ID-JAG assertions get clients a person's token, with no consent page */
      accepts_id_jag?: boolean;
      /** @description Its tokens' `iss`. It is never fetched */
      issuer: string;
    };
    Partner: {
      /** Format: uuid */
      id: string;
      name: string;
      issuer: string;
      /** @description Empty where the keys are in `jwks` */
      jwks_uri: string;
      jwks?: {
        [key: string]: unknown;
      } | null;
      /** @enum {string} */
      audience_claim?: "aud" | "client_id";
      allowed_organizations: string[];
      audience: string | null;
      allowed_scopes: string[];
      accepts_id_jag?: boolean;
      /** @enum {string} */
      status: "active" | "suspended" | "expired";
      expires_at: string | null;
      /** Format: date-time */
      created_at: string;
      /** Format: date-time */
      updated_at: string;
      /** @description When keys are given or loaded: why any are left out */
      warnings?: string[];
    };
    PartnerChanges: {
      name?: string;
      /** @description Where its keys are. Give this or `jwks` */
      jwks_uri?: string;
      /** @description Its key set, where no URL can be reached */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /** @description The values of `organization_id` to accept. Empty is all */
      allowed_organizations?: string[];
      expires_at?: string | null;
      /** @description What the partner's tokens must have in `aud`. Token exchange needs one */
      audience?: string | null;
      /**
       * @description The claim that must have the audience. The default is `aud`
       * @enum {string}
       */
      audience_claim?: "aud" | "client_id";
      /** @description The resource scopes that its tokens can be exchanged for */
      allowed_scopes?: string[];
      /** @description Its ID-JAG assertions get clients a person's token, with no consent page */
      accepts_id_jag?: boolean;
      /** @enum {string} */
      status?: "active" | "suspended";
      /**
       * @description Fields as you last read them. If one differs now, nothing is changed, and the answer is 409. A call with this is never a stop
       * @example {
       *       "scopes": [
       *         "files:read"
       *       ]
       *     }
       */
      expected?: {
        [key: string]: unknown;
      };
    };
    FederatedToken: {
      /** @constant */
      valid: true;
      issuer: string;
      subject: string;
      /** @description The token's own claim */
      organization_id: string | null;
      /** Format: uuid */
      partner_id: string;
      claims: {
        [key: string]: unknown;
      };
    };
    DidDocument: {
      "@context": string[];
      id: string;
      controller?: string;
      verificationMethod?: {
        id: string;
        /** @constant */
        type: "JsonWebKey2020";
        controller: string;
        publicKeyJwk: components["schemas"]["Jwk"];
      }[];
      authentication?: string[];
      assertionMethod?: string[];
      service?: {
        id: string;
        type: string;
        serviceEndpoint: string;
        /** @description Of an `AgentStatus` service: decommissioned */
        status?: string;
      }[];
      /** @description AgentIdP's own, for a public agent */
      agent?: {
        agentType: string;
        version: string;
        owner: string;
        capabilities: string[];
      };
      /** @constant */
      deactivated?: true;
    };
    DidResolution: {
      didDocument: components["schemas"]["DidDocument"];
      didDocumentMetadata: {
        /** Format: date-time */
        created: string;
        /** Format: date-time */
        updated: string;
        deactivated: boolean;
      };
      didResolutionMetadata: {
        contentType: string;
        /** Format: date-time */
        retrieved: string;
      };
    };
    A2aCard: {
      name: string;
      description: string;
      supportedInterfaces: {
        url: string;
        protocolBinding: string;
        protocolVersion: string;
      }[];
      version: string;
      capabilities: {
        streaming: boolean;
      };
      defaultInputModes: string[];
      defaultOutputModes: string[];
      skills: {
        id: string;
        name: string;
        description: string;
        tags: string[];
      }[];
      signatures: {
        protected: string;
        signature: string;
      }[];
    };
    AgentCard: {
      did: string;
      /** @description Its email, if it has no name */
      name: string;
      agentType: string;
      capabilities: string[];
      owner: string;
      version: string;
      deploymentEnv: string;
      identityProvider: string;
      /** Format: date-time */
      issuedAt: string;
    };
    Badges: {
      vcs: {
        /** @constant */
        envelopeType: "CREDENTIAL_ENVELOPE_TYPE_JOSE";
        value: string;
      }[];
    };
    RpcError: {
      /** @description A gRPC status code */
      code: number;
      message: string;
    };
    BadgeKeys: {
      resolverMetadata: {
        id: string;
        verificationMethod: {
          id: string;
          publicKeyJwk: components["schemas"]["Jwk"];
        }[];
        assertionMethod: string[];
      };
    };
    MarketplaceEntry: {
      /** Format: uuid */
      agentId: string;
      did: string;
      name?: string;
      description?: string;
      agentType: string;
      version: string;
      capabilities: string[];
      /** @description Its publisher, as it describes itself */
      owner: string;
      deploymentEnv: string;
      endpoint?: string;
      /** Format: date-time */
      createdAt: string;
    };
    NewRecord: {
      title: string;
      /** @description For the built-in store. It is kept exactly as given */
      value?: string;
      /** @description For Vault: the secret's path inside the organization's folder */
      vaultPath?: string;
      /** @description For Keeper: the record's UID */
      keeperUid?: string;
      /**
       * @description Needed only with a title alone, to choose Keeper where there is Vault too
       * @enum {string}
       */
      store?: "builtin" | "vault" | "keeper";
    };
    SecretRecord: {
      /** Format: uuid */
      recordId: string;
      title: string;
      /** @enum {string} */
      store: "builtin" | "vault" | "keeper";
      vaultPath: string | null;
      /** @description Once a Keeper record is linked */
      keeperUid?: string;
      /** @enum {string} */
      syncStatus: "UNKNOWN" | "FRESH" | "STALE" | "ORPHANED";
      vaultRevision: number | null;
      syncedAt: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
    };
    RecordChanges: {
      title?: string;
      /** @description For the built-in store. It is kept exactly as given */
      value?: string;
      vaultPath?: string | null;
      keeperUid?: string | null;
    };
    VaultSyncStatus: {
      vaultConfigured: boolean;
      /** @description Keeper has syncs of its own, which `GET /keeper` reports */
      keeperConfigured?: boolean;
      /** @description Where the organization's secrets go, starting with the mount */
      folder: string | null;
      intervalSeconds: number;
      lastAttemptAt: string | null;
      lastSuccessAt: string | null;
      lastError: string | null;
      /** @description Unlinked records whose title fits more than one way */
      ambiguousTitles: string[];
      counts: {
        [key: string]: number;
      };
    };
    KeeperSetting: {
      hostname: string;
      commanderUrl: string | null;
      /** @description One-time shares that are in use, or not yet withdrawn */
      openShares: number;
      /** @description Those of them that Commander has failed to withdraw */
      failingWithdrawals: number;
      /** Format: date-time */
      updatedAt: string;
      intervalSeconds: number;
      lastAttemptAt: string | null;
      lastSuccessAt: string | null;
      lastError: string | null;
      /** @description Unlinked records whose title fits more than one way */
      ambiguousTitles: string[];
      counts: {
        [key: string]: number;
      };
    };
    KeeperChanges: {
      /** @description A Secrets Manager device's configuration, as JSON or base64. It is required the first time */
      configuration?: string;
      /** @description For one-time shares. Null removes it, and ends the requests for them */
      commander?: {
        /** @description Where its service mode answers, without `/api/v1` */
        url: string;
        /** @description It must be allowed `one-time-share` and `sync-down` */
        apiKey: string;
      } | null;
    };
    AccessRules: {
      rules: components["schemas"]["AccessRule"][];
    };
    AccessRule: {
      name: string;
      /** @enum {string} */
      effect: "approve" | "deny" | "review";
      recordIds?: string[];
      agentIds?: string[];
      agentTypes?: (
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom"
      )[];
      deploymentEnvs?: ("development" | "staging" | "production")[];
      owners?: string[];
      /** @description The agent has at least one of them */
      capabilities?: string[];
      minDurationSeconds?: number;
      maxDurationSeconds?: number;
    };
    NewAccessRequest: {
      /** Format: uuid */
      recordId: string;
      reason: string;
      durationSeconds: number;
      /**
       * @description `one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
    };
    AccessRequestWithClaim: {
      /** Format: uuid */
      requestId: string;
      /** Format: uuid */
      recordId: string;
      /** Format: uuid */
      agentId: string;
      /** @description Those whom the agent acted for, if it asked with a delegated token */
      delegators: string[];
      /**
       * Format: uuid
       * @description The person on whose authority it was made, who comes before the delegators
       */
      personId?: string;
      /** @description Those among the delegators and the agent that were only named. One before them may be who is asking */
      unprovenActors?: string[];
      reason: string;
      durationSeconds: number;
      /**
       * @description Left out if it is `value`
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
      /** @enum {string} */
      status:
        | "PENDING"
        | "REQUIRES_TRIAGE"
        | "APPROVED"
        | "ISSUED"
        | "DENIED"
        | "RENEWAL_PENDING"
        | "RELEASED"
        | "EXPIRED"
        | "UNFULFILLABLE";
      statusReason: string;
      /** @description An approver's id, `person:{id}`, or `policy` */
      decidedBy: string | null;
      /** @description While it is APPROVED */
      nextAttemptAt: string | null;
      redeemedAt: string | null;
      /** @description The end of the lease */
      expiresAt: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
      /** @description Shown only this once */
      claimToken: string;
    };
    AccessRequest: {
      /** Format: uuid */
      requestId: string;
      /** Format: uuid */
      recordId: string;
      /** Format: uuid */
      agentId: string;
      /** @description Those whom the agent acted for, if it asked with a delegated token */
      delegators: string[];
      /**
       * Format: uuid
       * @description The person on whose authority it was made, who comes before the delegators
       */
      personId?: string;
      /** @description Those among the delegators and the agent that were only named. One before them may be who is asking */
      unprovenActors?: string[];
      reason: string;
      durationSeconds: number;
      /**
       * @description Left out if it is `value`
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
      /** @enum {string} */
      status:
        | "PENDING"
        | "REQUIRES_TRIAGE"
        | "APPROVED"
        | "ISSUED"
        | "DENIED"
        | "RENEWAL_PENDING"
        | "RELEASED"
        | "EXPIRED"
        | "UNFULFILLABLE";
      statusReason: string;
      /** @description An approver's id, `person:{id}`, or `policy` */
      decidedBy: string | null;
      /** @description While it is APPROVED */
      nextAttemptAt: string | null;
      redeemedAt: string | null;
      /** @description The end of the lease */
      expiresAt: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
    };
    AccessVerdict: {
      reason?: string;
    };
    AccessRenewal: {
      /** @description From the approval on. The default is as before */
      durationSeconds?: number;
      reason?: string;
    };
    Claim: {
      claimToken: string;
    };
    SecretValue: {
      /** @description For a one-time share, its URL */
      value: string;
    };
    AuditEvent: {
      /** Format: uuid */
      eventId: string;
      /** @description Who it is about */
      agentId: string | null;
      action: string;
      /** @enum {string} */
      outcome: "success" | "failure";
      ipAddress: string | null;
      userAgent: string | null;
      metadata: {
        [key: string]: unknown;
      };
      /** Format: date-time */
      timestamp: string;
      /** @description Who did it: an agent's id, `operator`, `stripe` or `system` */
      actorId: string | null;
      sequence: number;
      previousHash: string;
      /** @description SHA-256 of `previousHash` followed by the RFC 8785 form of the other fields */
      hash: string;
    };
    AuditVerification: {
      verified: boolean;
      checkedCount: number;
      /** @description The first event that is wrong or out of place; null if the end is cut off */
      brokenAtEventId: string | null;
      brokenAtSequence?: number;
      reason?: string;
      /** Format: date-time */
      fromDate?: string;
      /** Format: date-time */
      toDate?: string;
    };
    AuditCheckpoint: {
      /** Format: uuid */
      organization_id: string;
      sequence: number;
      hash: string;
      /** @description A JWT of type `audit-checkpoint+jwt` with the same three claims */
      checkpoint: string;
      /** @description Where its key stays available after rotation */
      jwks_uri: string;
    };
    NewWebhook: {
      name: string;
      url: string;
      events: string[];
      /** @description Sent with each delivery, and never shown again. They replace all earlier ones, which a URL on another origin also drops. */
      headers?: {
        [key: string]: string;
      };
    };
    WebhookWithSecret: {
      /** Format: uuid */
      id: string;
      name: string;
      url: string;
      events: string[];
      /** @description The names in `headers`. The values are never shown */
      headerNames?: string[];
      active: boolean;
      /** @description Why the server made it inactive */
      disabledReason: string | null;
      /** @description The attempts that have failed since one last got through */
      failureCount?: number;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
      /** @description Shown only this once */
      secret: string;
    };
    Webhook: {
      /** Format: uuid */
      id: string;
      name: string;
      url: string;
      events: string[];
      /** @description The names in `headers`. The values are never shown */
      headerNames?: string[];
      active: boolean;
      /** @description Why the server made it inactive */
      disabledReason: string | null;
      /** @description The attempts that have failed since one last got through */
      failureCount?: number;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
    };
    WebhookChanges: {
      name?: string;
      url?: string;
      events?: string[];
      /** @description Sent with each delivery, and never shown again. They replace all earlier ones, which a URL on another origin also drops. */
      headers?: {
        [key: string]: string;
      };
      active?: boolean;
    };
    WebhookDelivery: {
      /**
       * Format: uuid
       * @description The `webhook-id` header, the same on every attempt
       */
      id: string;
      eventId: string | null;
      eventType: string;
      /**
       * @description One that has `failed` will be tried again
       * @enum {string}
       */
      status: "pending" | "delivered" | "failed" | "dead_letter";
      attempts: number;
      lastStatusCode: number | null;
      lastError: string | null;
      /** Format: date-time */
      createdAt: string;
      /** Format: date-time */
      updatedAt: string;
      nextAttemptAt: string | null;
      /** @description The message that is sent */
      payload?: {
        [key: string]: unknown;
      };
    };
    ComplianceReport: {
      /** Format: date-time */
      generated_at: string;
      /** Format: uuid */
      tenant_id: string;
      /** @constant */
      agntcy_schema_version: "1.0";
      /** @enum {string} */
      overall_status: "pass" | "warn" | "fail";
      sections: {
        name: string;
        /** @enum {string} */
        status: "pass" | "warn" | "fail";
        details: string;
      }[];
      from_cache: boolean;
    };
    Controls: {
      controls: {
        id: string;
        name: string;
        /** @enum {string} */
        status: "passing" | "unknown" | "failing";
        lastChecked: string | null;
        /**
         * @description Why it is not passing. It names no organization
         * @example The signing key is older than 90 days
         */
        reason?: string;
      }[];
    };
    Attention: {
      /** @description One for each kind that the caller's scopes cover */
      items: components["schemas"]["AttentionItem"][];
    };
    AttentionItem: {
      /**
       * @description One of pending_requests, pending_renewals, requests_in_triage, disabled_webhooks, failed_logins, expiring_credentials. More may be added
       * @example pending_requests
       */
      kind: string;
      /**
       * @description How many there are, which may be 0
       * @example 2
       */
      count: number;
    };
    TierOffers: {
      /** @description Every tier, from the lowest to the highest */
      tiers: components["schemas"]["TierOffer"][];
    };
    TierOffer: {
      /**
       * @description The tier's name
       * @example pro
       * @enum {string}
       */
      tier: "free" | "pro" | "enterprise";
      /**
       * @description Whether an admin can upgrade to it here
       * @example true
       */
      isForSale: boolean;
      price?: components["schemas"]["Price"];
    };
    /** @description What a tier costs. Left out if Stripe did not answer, or has no flat price */
    Price: {
      /**
       * @description In the currency's smallest unit, as Stripe counts it
       * @example 4900
       */
      amount: number;
      /**
       * @description An ISO 4217 code, in lower case
       * @example usd
       */
      currency: string;
      /**
       * @description `day`, `week`, `month` or `year`
       * @example month
       */
      interval: string;
      /**
       * @description How many of those intervals one payment covers
       * @example 1
       */
      intervalCount: number;
    };
    TierStatus: {
      /** @enum {string} */
      tier: "free" | "pro" | "enterprise";
      limits: components["schemas"]["Limits"];
      usage: {
        callsToday: number;
        tokensToday: number;
        agentCount: number;
      };
      /** Format: date-time */
      resetAt: string;
    };
    /** @description Null means no limit */
    Limits: {
      maxAgents: number | null;
      maxCallsPerDay: number | null;
      maxTokensPerDay: number | null;
      maxTokensPerAgentPerMonth: number | null;
      maxWebhooks: number | null;
      retentionDays: number | null;
      requestsPerMinute: number | null;
    };
    Checkout: {
      checkoutUrl: string;
    };
    BillingStatus: {
      /** Format: uuid */
      tenantId: string;
      /** @enum {string} */
      status: "free" | "active" | "past_due" | "canceled";
      currentPeriodEnd: string | null;
      stripeSubscriptionId: string | null;
    };
    NewOrganization: {
      name: string;
      /**
       * @default free
       * @enum {string}
       */
      tier?: "free" | "pro" | "enterprise";
      /** @default {} */
      limits?: components["schemas"]["LimitOverrides"];
      /** @description The first person, who is an admin */
      person?: components["schemas"]["FirstPerson"];
      /**
       * @description Where Cloudflare should put the organization's object
       * @enum {string}
       */
      locationHint?: "wnam" | "enam" | "sam" | "weur" | "eeur" | "apac" | "oc" | "afr" | "me";
    };
    /** @description These replace the tier's */
    LimitOverrides: {
      maxAgents?: number | null;
      maxCallsPerDay?: number | null;
      maxTokensPerDay?: number | null;
      maxTokensPerAgentPerMonth?: number | null;
      maxWebhooks?: number | null;
      retentionDays?: number | null;
      requestsPerMinute?: number | null;
    };
    FoundedOrganization: {
      /** Format: uuid */
      organizationId: string;
      name: string;
      /** @enum {string} */
      tier: "free" | "pro" | "enterprise";
      /** @description The organization's own issuer */
      issuer?: string;
      limits: components["schemas"]["Limits"];
      /** @enum {string} */
      status: "active" | "suspended";
      /** Format: date-time */
      createdAt: string;
      admin: components["schemas"]["Admin"];
      person?: components["schemas"]["InvitedPerson"];
    };
    Admin: {
      /** Format: uuid */
      agentId: string;
      /** Format: uuid */
      credentialId: string;
      /** Format: uuid */
      clientId: string;
      clientSecret: string;
    };
    SignUpStatus: {
      /**
       * @description Whether the operator has opened sign-up
       * @example false
       */
      isOpen: boolean;
    };
    Organization: {
      /** Format: uuid */
      organizationId: string;
      name: string;
      /** @enum {string} */
      tier: "free" | "pro" | "enterprise";
      /** @description The organization's own issuer */
      issuer?: string;
      limits: components["schemas"]["Limits"];
      /** @enum {string} */
      status: "active" | "suspended";
      /** Format: date-time */
      createdAt: string;
    };
    OwnOrganization: {
      /** Format: uuid */
      organizationId: string;
      name: string;
      /** @enum {string} */
      tier: "free" | "pro" | "enterprise";
      issuer: string;
    };
    OrganizationChanges: {
      name?: string;
      /** @enum {string} */
      tier?: "free" | "pro" | "enterprise";
      /** @description Added to the earlier overrides; null drops them all */
      limits?: components["schemas"]["LimitOverrides"] | null;
      /** @enum {string} */
      status?: "active" | "suspended";
    };
    SigningKey: {
      kid: string;
      /** @enum {string} */
      algorithm: "RS256" | "ES256" | "EdDSA";
      /** @enum {string} */
      status: "next" | "active" | "retired" | "deleted";
      /** Format: date-time */
      createdAt: string;
      /** @description When it began, or is due to begin, signing */
      activatesAt: string | null;
      retiredAt: string | null;
      /** @description For a key that JWT_PRIVATE_KEY replaced, while it is still trusted */
      warning?: string;
    };
    Health: {
      /** @enum {string} */
      status: "healthy" | "degraded" | "unreachable";
      services: {
        [key: string]: {
          /** @enum {string} */
          status: "healthy" | "degraded" | "unreachable";
          latencyMs: number;
          message?: string;
        };
      };
    };
    Operations: {
      requestToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @description The agent's id */
          client_id?: string;
          /** @description For client_secret_post */
          client_secret?: string;
          /** @description For private_key_jwt */
          client_assertion_type?: string;
          /** @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule */
          client_assertion?: string;
          grant_type: string;
          /** @description Separated by spaces. The default is all that the agent may have. `openid` adds an ID token */
          scope?: string;
          /** @description The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one */
          resource?: string[];
          /** @description The same as `resource` */
          audience?: string[];
          /** @description For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG */
          assertion?: string;
          /** @description For authorization_code, at an organization's own issuer */
          code?: string;
          code_verifier?: string;
          redirect_uri?: string;
          refresh_token?: string;
          /** @description For token exchange */
          subject_token?: string;
          subject_token_type?: string;
          /** @description Not needed, since the client is the actor. If given, it must be the client's own */
          actor_token?: string;
          actor_token_type?: string;
          requested_token_type?: string;
          /** @description `RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter */
          id_token_signed_response_alg?: string;
        };
        result: components["schemas"]["TokenResponse"];
      };
      requestOrganizationToken: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /** @description The agent's id */
          client_id?: string;
          /** @description For client_secret_post */
          client_secret?: string;
          /** @description For private_key_jwt */
          client_assertion_type?: string;
          /** @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule */
          client_assertion?: string;
          grant_type: string;
          /** @description Separated by spaces. The default is all that the agent may have. `openid` adds an ID token */
          scope?: string;
          /** @description The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one */
          resource?: string[];
          /** @description The same as `resource` */
          audience?: string[];
          /** @description For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG */
          assertion?: string;
          /** @description For authorization_code, at an organization's own issuer */
          code?: string;
          code_verifier?: string;
          redirect_uri?: string;
          refresh_token?: string;
          /** @description For token exchange */
          subject_token?: string;
          subject_token_type?: string;
          /** @description Not needed, since the client is the actor. If given, it must be the client's own */
          actor_token?: string;
          actor_token_type?: string;
          requested_token_type?: string;
          /** @description `RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter */
          id_token_signed_response_alg?: string;
        };
        result: components["schemas"]["TokenResponse"];
      };
      introspectToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @description The agent's id */
          client_id?: string;
          /** @description For client_secret_post */
          client_secret?: string;
          /** @description For private_key_jwt */
          client_assertion_type?: string;
          /** @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule */
          client_assertion?: string;
          token: string;
          /** @description Ignored: a token's form says what it is */
          token_type_hint?: string;
        };
        result: components["schemas"]["Introspection"];
      };
      revokeToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @description The agent's id */
          client_id?: string;
          /** @description For client_secret_post */
          client_secret?: string;
          /** @description For private_key_jwt */
          client_assertion_type?: string;
          /** @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule */
          client_assertion?: string;
          token: string;
          /** @description Ignored: a token's form says what it is */
          token_type_hint?: string;
        };
        result: null;
      };
      readRevocations: {
        path: Record<string, never>;
        query: {
          /** @default 0 */
          after?: string;
          /**
           * @description Seconds to hold the call while there is no news
           * @default 0
           */
          wait?: number;
        };
        body: null;
        result: components["schemas"]["RevocationFeed"];
      };
      getAgentInfo: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AgentInfo"];
      };
      postAgentInfo: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AgentInfo"];
      };
      getUserInfo: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["UserInfo"];
      };
      postUserInfo: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["UserInfo"];
      };
      getServerMetadata: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ServerMetadata"];
      };
      getOpenIdConfiguration: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ServerMetadata"];
      };
      getOrganizationServerMetadata: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ServerMetadata"];
      };
      getOrganizationOpenIdConfiguration: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ServerMetadata"];
      };
      getKeySet: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeySet"];
      };
      authorize: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: null;
      };
      registerAgent: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewAgent"];
        result: components["schemas"]["Agent"];
      };
      listAgents: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          owner?: string;
          /** Format: uuid */
          sponsorId?: string;
          /** @enum {string} */
          agentType?:
            "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
          /** @enum {string} */
          status?: "active" | "suspended" | "decommissioned";
          /** @enum {string} */
          deploymentEnv?: "development" | "staging" | "production";
          /** @description Text to find in the id, email, name, description, owner or capabilities */
          q?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["Agent"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getAgent: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Agent"];
      };
      updateAgent: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AgentChanges"];
        result: components["schemas"]["Agent"];
      };
      decommissionAgent: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      revokeAgentTokens: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      suspendAgents: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["AgentSelection"];
        result: components["schemas"]["BulkSuspension"];
      };
      getAgentLimits: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AgentLimits"];
      };
      replaceAgentLimits: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["AgentLimits"];
        result: components["schemas"]["AgentLimits"];
      };
      generateCredential: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["NewCredential"];
        result: components["schemas"]["CredentialWithSecret"];
      };
      listCredentials: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?: "active" | "revoked";
        };
        body: null;
        result: {
          data: components["schemas"]["Credential"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      listExpiringCredentials: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @description A time with an offset (RFC 3339), or a date, which means the start of that day in UTC */
          expiresBefore: string;
        };
        body: null;
        result: {
          data: components["schemas"]["Credential"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      rotateCredential: {
        path: {
          /** Format: uuid */
          id: string;
          /** Format: uuid */
          credentialId: string;
        };
        query: {
          /** @description Also end all of the agent's live tokens */
          revokeTokens?: boolean;
        };
        body: components["schemas"]["Rotation"];
        result: components["schemas"]["CredentialWithSecret"];
      };
      revokeCredential: {
        path: {
          /** Format: uuid */
          id: string;
          /** Format: uuid */
          credentialId: string;
        };
        query: {
          /** @description Also end all of the agent's live tokens */
          revokeTokens?: boolean;
        };
        body: null;
        result: null;
      };
      addAgentKey: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          jwk: components["schemas"]["Jwk"];
        };
        result: components["schemas"]["AgentKey"];
      };
      listAgentKeys: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["AgentKey"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      removeAgentKey: {
        path: {
          /** Format: uuid */
          id: string;
          /** Format: uuid */
          keyId: string;
        };
        query: {
          /** @description Also end all of the agent's live tokens */
          revokeTokens?: boolean;
        };
        body: null;
        result: null;
      };
      addTrustRule: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["NewTrustRule"];
        result: components["schemas"]["TrustRule"];
      };
      listTrustRules: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["TrustRule"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      checkTrustRules: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          token: string;
        };
        result: components["schemas"]["TrustRuleCheck"];
      };
      removeTrustRule: {
        path: {
          /** Format: uuid */
          id: string;
          /** Format: uuid */
          ruleId: string;
        };
        query: {
          /** @description Also end all of the agent's live tokens */
          revokeTokens?: boolean;
        };
        body: null;
        result: null;
      };
      invitePerson: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewPerson"];
        result: components["schemas"]["InvitedPerson"];
      };
      listPeople: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?: "active" | "suspended";
          /** @enum {string} */
          role?: "member" | "auditor" | "approver" | "admin";
          /** @description The whole address, in any case */
          email?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["Person"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      listPersonNames: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["PersonName"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getPerson: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Person"];
      };
      updatePerson: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["PersonChanges"];
        result: components["schemas"]["Person"];
      };
      removePerson: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      createSignInLink: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SignInLink"];
      };
      createAdminSignInLink: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["FirstPerson"];
        result: components["schemas"]["SignInLink"];
      };
      getSignInOptions: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /** @description What follows the # in a sign-in link */
          link?: string;
        };
        result: components["schemas"]["SignInOptions"];
      };
      signInByLink: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /** @description What follows the # in a sign-in link */
          link: string;
        };
        result: components["schemas"]["SignedIn"];
      };
      beginPasskeySignIn: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["PasskeyChallenge"];
      };
      signInByPasskey: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          state: string;
          credential: components["schemas"]["PasskeyCredential"];
        };
        result: components["schemas"]["SignedIn"];
      };
      requestSessionToken: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SessionToken"];
      };
      signOut: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      getOwnPerson: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Person"];
      };
      listOwnSessions: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["Session"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      endOwnSession: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listOwnPasskeys: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["Passkey"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      addOwnPasskey: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewPasskey"];
        result: components["schemas"]["Passkey"];
      };
      beginPasskeyRegistration: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["PasskeyChallenge"];
      };
      removeOwnPasskey: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      getSsoSetting: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SsoSetting"];
      };
      replaceSsoSetting: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewSsoSetting"];
        result: components["schemas"]["SsoSetting"];
      };
      deleteSsoSetting: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: null;
      };
      beginCompanySignIn: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /** @description What follows the # in a sign-in link */
          link?: string;
          bind?: boolean;
        };
        result: components["schemas"]["CompanySignIn"];
      };
      finishCompanySignIn: {
        path: {
          /** Format: uuid */
          id: string;
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /** @description Of the URL that the provider sent the browser to */
          query: string;
        };
        result: components["schemas"]["SignedIn"];
      };
      receiveProviderLogout: {
        path: {
          /** Format: uuid */
          id: string;
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          logout_token: string;
        };
        result: null;
      };
      registerClient: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          [key: string]: unknown;
        };
        result: components["schemas"]["RegisteredClient"];
      };
      getClientPolicy: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ClientPolicy"];
      };
      replaceClientPolicy: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["ClientPolicy"];
        result: components["schemas"]["ClientPolicy"];
      };
      reviewAuthorization: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /** @description Of the URL that the client sent the browser to */
          query: string;
        };
        result: components["schemas"]["AuthorizationStep"];
      };
      decideAuthorization: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          state: string;
          allow: boolean;
        };
        result: components["schemas"]["AuthorizationRedirect"];
      };
      listGrants: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** Format: uuid */
          personId?: string;
          clientId?: string;
          resource?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["Grant"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      revokeGrant: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      createResource: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewResource"];
        result: components["schemas"]["Resource"];
      };
      listResources: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["Resource"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getResource: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Resource"];
      };
      updateResource: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["ResourceChanges"];
        result: components["schemas"]["Resource"];
      };
      deleteResource: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      releaseResourceIdentifier: {
        path: Record<string, never>;
        query: {
          /** @description An absolute URI without a fragment. It is the `aud` of the resource's tokens */
          identifier: string;
        };
        body: null;
        result: null;
      };
      delegate: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewDelegation"];
        result: components["schemas"]["IssuedDelegation"];
      };
      verifyDelegation: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          token: string;
        };
        result: components["schemas"]["DelegationVerdict"];
      };
      listDelegations: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?: "active" | "revoked" | "expired";
          delegator_id?: string;
          /** Format: uuid */
          delegatee_id?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["Delegation"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      revokeDelegation: {
        path: {
          /** Format: uuid */
          chainId: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      createPartner: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewPartner"];
        result: components["schemas"]["Partner"];
      };
      listPartners: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?: "active" | "suspended" | "expired";
        };
        body: null;
        result: {
          data: components["schemas"]["Partner"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getPartner: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Partner"];
      };
      updatePartner: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["PartnerChanges"];
        result: components["schemas"]["Partner"];
      };
      deletePartner: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      verifyFederatedToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          token: string;
        };
        result: components["schemas"]["FederatedToken"];
      };
      getInstanceDidDocument: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["DidDocument"];
      };
      getDidDocument: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["DidDocument"];
      };
      resolveDid: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["DidResolution"];
      };
      getA2aCard: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["A2aCard"];
      };
      getA2aCardKeys: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeySet"];
      };
      getAgentCard: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AgentCard"];
      };
      getBadges: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Badges"];
      };
      resolveBadgeKeys: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @description The agent's id */
          id: string;
        };
        result: components["schemas"]["BadgeKeys"];
      };
      searchMarketplace: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @description Text to find in the name, description, owner or capabilities, in any case */
          q?: string;
          /** @description One of its capabilities, exactly */
          capability?: string;
          /** @description Its owner, in any case */
          publisher?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["MarketplaceEntry"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getMarketplaceEntry: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["MarketplaceEntry"];
      };
      createRecord: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewRecord"];
        result: components["schemas"]["SecretRecord"];
      };
      listRecords: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @description Part of the title */
          q?: string;
          /** @enum {string} */
          syncStatus?: "UNKNOWN" | "FRESH" | "STALE" | "ORPHANED";
        };
        body: null;
        result: {
          data: components["schemas"]["SecretRecord"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getRecord: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SecretRecord"];
      };
      updateRecord: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["RecordChanges"];
        result: components["schemas"]["SecretRecord"];
      };
      deleteRecord: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      getVaultSyncStatus: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["VaultSyncStatus"];
      };
      syncVault: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["VaultSyncStatus"];
      };
      getKeeper: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeeperSetting"];
      };
      setKeeper: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["KeeperChanges"];
        result: components["schemas"]["KeeperSetting"];
      };
      deleteKeeper: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: null;
      };
      syncKeeper: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeeperSetting"];
      };
      getAccessRules: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AccessRules"];
      };
      replaceAccessRules: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["AccessRules"];
        result: components["schemas"]["AccessRules"];
      };
      createAccessRequest: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewAccessRequest"];
        result: components["schemas"]["AccessRequestWithClaim"];
      };
      listAccessRequests: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?:
            | "PENDING"
            | "REQUIRES_TRIAGE"
            | "APPROVED"
            | "ISSUED"
            | "DENIED"
            | "RENEWAL_PENDING"
            | "RELEASED"
            | "EXPIRED"
            | "UNFULFILLABLE";
          /** Format: uuid */
          agentId?: string;
          /** Format: uuid */
          recordId?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["AccessRequest"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AccessRequest"];
      };
      approveAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessVerdict"];
        result: components["schemas"]["AccessRequest"];
      };
      denyAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessVerdict"];
        result: components["schemas"]["AccessRequest"];
      };
      renewAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessRenewal"];
        result: components["schemas"]["AccessRequest"];
      };
      releaseAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AccessRequest"];
      };
      redeemAccessRequest: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["Claim"];
        result: components["schemas"]["SecretValue"];
      };
      listAuditEvents: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /**
           * Format: uuid
           * @description Who the event is about
           */
          agentId?: string;
          /** @enum {string} */
          action?:
            | "organization.created"
            | "organization.updated"
            | "organization.suspended"
            | "organization.reactivated"
            | "organization.rebuilt"
            | "agent.created"
            | "agent.updated"
            | "agent.suspended"
            | "agent.reactivated"
            | "agent.decommissioned"
            | "agent.tokens_revoked"
            | "credential.generated"
            | "credential.rotated"
            | "credential.revoked"
            | "key.added"
            | "key.removed"
            | "trust_rule.added"
            | "trust_rule.removed"
            | "did.created"
            | "person.created"
            | "person.updated"
            | "person.suspended"
            | "person.reactivated"
            | "person.removed"
            | "person.recovered"
            | "person.signed_in"
            | "sign_in_link.created"
            | "session.ended"
            | "passkey.added"
            | "passkey.removed"
            | "sso.updated"
            | "sso.deleted"
            | "grant.created"
            | "grant.updated"
            | "grant.revoked"
            | "refresh_token.revoked"
            | "client_policy.updated"
            | "partner.created"
            | "partner.updated"
            | "partner.deleted"
            | "federation.verified"
            | "webhook.created"
            | "webhook.updated"
            | "webhook.secret_rotated"
            | "webhook.disabled"
            | "webhook.deleted"
            | "billing.updated"
            | "secrets.resealed"
            | "resource.created"
            | "resource.updated"
            | "resource.deleted"
            | "resource.released"
            | "record.created"
            | "record.updated"
            | "record.deleted"
            | "record.discovered"
            | "record.linked"
            | "record.synced"
            | "keeper.updated"
            | "keeper.deleted"
            | "keeper.share_withdrawn"
            | "access_rules.updated"
            | "access.requested"
            | "access.triaged"
            | "access.approved"
            | "access.denied"
            | "access.issued"
            | "access.issue_failed"
            | "access.unfulfillable"
            | "access.redeemed"
            | "access.claim_refused"
            | "access.renewal_requested"
            | "access.renewal_denied"
            | "access.released"
            | "access.expired"
            | "delegation.created"
            | "delegation.revoked"
            | "token.issued"
            | "token.revoked"
            | "token.introspected"
            | "auth.failed"
            | "call.denied"
            | "quota.warning";
          /** @enum {string} */
          outcome?: "success" | "failure";
          /** @description A time with an offset (RFC 3339), or a date, which means the start of that day in UTC */
          fromDate?: string;
          /** @description A time with an offset (RFC 3339), or a date, which means the end of that day in UTC */
          toDate?: string;
          /** @description A sequence number: gives the events after it, oldest first */
          after?: number;
          /** @description Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe` */
          actorId?: string;
          /** @description An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain */
          involving?: string;
          /**
           * Format: uuid
           * @description A token's id: the events of that token, and the delegations made straight from it
           */
          jti?: string;
        };
        body: null;
        result: {
          data: components["schemas"]["AuditEvent"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      verifyAuditLog: {
        path: Record<string, never>;
        query: {
          /** @description A time with an offset (RFC 3339), or a date, which means the start of that day in UTC */
          fromDate?: string;
          /** @description A time with an offset (RFC 3339), or a date, which means the end of that day in UTC */
          toDate?: string;
        };
        body: null;
        result: components["schemas"]["AuditVerification"];
      };
      getAuditCheckpoint: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AuditCheckpoint"];
      };
      getCheckpointKeys: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeySet"];
      };
      getAuditEvent: {
        path: {
          /** Format: uuid */
          eventId: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AuditEvent"];
      };
      createWebhook: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewWebhook"];
        result: components["schemas"]["WebhookWithSecret"];
      };
      listWebhooks: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["Webhook"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      getWebhook: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Webhook"];
      };
      updateWebhook: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["WebhookChanges"];
        result: components["schemas"]["Webhook"];
      };
      deleteWebhook: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      rotateWebhookSecret: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description How long the old secret signs too
           * @default 86400
           */
          gracePeriodSeconds?: number;
        };
        result: components["schemas"]["WebhookWithSecret"];
      };
      listWebhookDeliveries: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /** @enum {string} */
          status?: "pending" | "delivered" | "failed" | "dead_letter";
        };
        body: null;
        result: {
          data: components["schemas"]["WebhookDelivery"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      testWebhook: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["WebhookDelivery"];
      };
      retryWebhookDelivery: {
        path: {
          /** Format: uuid */
          id: string;
          /** Format: uuid */
          deliveryId: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["WebhookDelivery"];
      };
      retryDelivery: {
        path: {
          /** Format: uuid */
          deliveryId: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["WebhookDelivery"];
      };
      getTokenTrend: {
        path: Record<string, never>;
        query: {
          /**
           * @description More than 90 gives 90
           * @default 30
           */
          days?: number;
        };
        body: null;
        result: {
          /** Format: date */
          date: string;
          count: number;
        }[];
      };
      getAgentActivity: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /** Format: uuid */
          agent_id: string;
          /** @description 0 is Sunday */
          dow: number;
          hour: number;
          count: number;
        }[];
      };
      getAgentUsage: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /** Format: uuid */
          agent_id: string;
          /** @description Its email, if it has no name */
          name: string;
          token_count: number;
        }[];
      };
      getComplianceReport: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ComplianceReport"];
      };
      getComplianceAgentCards: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /** @description Its DID */
          id: string;
          name: string;
          capabilities: string[];
          endpoint: string | null;
          /** Format: date-time */
          created_at: string;
          /** @constant */
          agntcy_schema_version: "1.0";
        }[];
      };
      getControls: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Controls"];
      };
      runControls: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Controls"];
      };
      getAttention: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Attention"];
      };
      listTierOffers: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["TierOffers"];
      };
      getTierStatus: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["TierStatus"];
      };
      upgradeTier: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @enum {string} */
          targetTier: "free" | "pro" | "enterprise";
        };
        result: components["schemas"]["Checkout"];
      };
      createCheckout: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @enum {string} */
          targetTier?: "free" | "pro" | "enterprise";
        };
        result: components["schemas"]["Checkout"];
      };
      getBillingStatus: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["BillingStatus"];
      };
      receiveStripeEvent: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          [key: string]: unknown;
        };
        result: {
          /** @constant */
          received: true;
        };
      };
      createOrganization: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewOrganization"];
        result: components["schemas"]["FoundedOrganization"];
      };
      listOrganizations: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
        };
        body: null;
        result: {
          data: components["schemas"]["Organization"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      signUp: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          name: string;
          /** @description The first person, who is an admin */
          person?: components["schemas"]["FirstPerson"];
        };
        result: components["schemas"]["FoundedOrganization"];
      };
      getSignUpStatus: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SignUpStatus"];
      };
      getOrganization: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Organization"];
      };
      updateOrganization: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["OrganizationChanges"];
        result: components["schemas"]["Organization"];
      };
      getOwnOrganization: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["OwnOrganization"];
      };
      createAdmin: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Admin"];
      };
      rebuildOrganization: {
        path: {
          /** Format: uuid */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listSigningKeys: {
        path: Record<string, never>;
        query: {
          /** @default 1 */
          page?: number;
          /** @default 20 */
          limit?: number;
          /** @description How many items to skip. Pages are counted from there */
          offset?: number;
          /**
           * @description The default is tokens
           * @enum {string}
           */
          purpose?: "tokens" | "badges" | "id-tokens";
        };
        body: null;
        result: {
          data: components["schemas"]["SigningKey"][];
          total: number;
          page: number;
          limit: number;
        };
      };
      rotateSigningKey: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /** @enum {string} */
          algorithm?: "RS256" | "ES256" | "EdDSA";
        };
        result: components["schemas"]["SigningKey"];
      };
      deleteSigningKey: {
        path: {
          kid: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      reseal: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          resealed: number;
          remaining: number;
        };
      };
      getHealth: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /** @enum {string} */
          status: "ok" | "unavailable";
        };
      };
      getDetailedHealth: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Health"];
      };
      getMetrics: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: string;
      };
      getOpenApiDocument: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          [key: string]: unknown;
        };
      };
    };
  };
  responses: never;
  parameters: never;
  requestBodies: never;
  headers: never;
  pathItems: never;
}
export type $defs = Record<string, never>;
export type operations = Record<string, never>;
