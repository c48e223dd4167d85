// Made from the OpenAPI document by `npm run sdk:generate`.
export type paths = Record<string, never>;
export type webhooks = Record<string, never>;
export interface components {
  schemas: {
    OAuthError: {
      /**
       * @description OAuth's name for the cause (RFC 6749 §5.2)
       * @example invalid_request
       */
      error: string;
      /**
       * @description The cause in words, in printable ASCII
       * @example grant_type is required
       */
      error_description: string;
      /**
       * @description A stable name for the cause, for programs to branch on
       * @example VALIDATION_ERROR
       */
      code?: string;
      /**
       * @description The cause in words, for people. The wording may change
       * @example owner is required
       */
      message?: string;
      /**
       * @description More about the cause, for some codes. A `VALIDATION_ERROR` has `field` and `reason`
       * @example {
       *       "field": "owner",
       *       "reason": "is required"
       *     }
       */
      details?: {
        [key: string]: unknown;
      };
      /**
       * @description With `interaction_required`: the page on which the person connects their account. It holds no secret
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/providers/8d1c6e52-94af-4c03-b7e1-25a0f3d9c648/connect?person=b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      interaction_uri?: string;
    };
    Error: {
      /**
       * @description A stable name for the cause, for programs to branch on
       * @example VALIDATION_ERROR
       */
      code: string;
      /**
       * @description The cause in words, for people. The wording may change
       * @example owner is required
       */
      message: string;
      /**
       * @description More about the cause, for some codes. A `VALIDATION_ERROR` has `field` and `reason`
       * @example {
       *       "field": "owner",
       *       "reason": "is required"
       *     }
       */
      details?: {
        [key: string]: unknown;
      };
    };
    TokenResponse: {
      /**
       * @description The signed JWT to send in the `Authorization` header
       * @example header.payload.signature
       */
      access_token: string;
      /**
       * @description The scheme to send it with: `DPoP` if it is bound to a key, and otherwise `Bearer`
       * @example Bearer
       * @enum {string}
       */
      token_type: "Bearer" | "DPoP";
      /**
       * @description How many seconds from now the access token expires
       * @example 3600
       */
      expires_in: number;
      /**
       * @description The scopes that were granted, separated by spaces
       * @example agents:read
       */
      scope: string;
      /**
       * @description An OpenID Connect ID token. It is present only with the scope `openid`
       * @example header.payload.signature
       */
      id_token?: string;
      /**
       * @description Gets the next access token of a person's grant, and replaces any earlier one. An agent's own login has none
       * @example example-refresh-token
       */
      refresh_token?: string;
      /**
       * @description What kind of token was issued (RFC 8693 §3). It is present only for token exchange
       * @example urn:ietf:params:oauth:token-type:access_token
       */
      issued_token_type?: string;
      /** @description Exactly what the person approved (RFC 9396). Only CIBA gives it */
      authorization_details?: ({
        /**
         * @description The kind of action. The API defines it, and the other fields
         * @example payment
         */
        type: string;
      } & {
        [key: string]: unknown;
      })[];
    };
    OAuthAndApiError: {
      /**
       * @description OAuth's name for the cause (RFC 6749 §5.2)
       * @example invalid_request
       */
      error: string;
      /**
       * @description The cause in words, in printable ASCII
       * @example grant_type is required
       */
      error_description: string;
      /**
       * @description A stable name for the cause, for programs to branch on
       * @example VALIDATION_ERROR
       */
      code: string;
      /**
       * @description The cause in words, for people. The wording may change
       * @example owner is required
       */
      message: string;
      /**
       * @description More about the cause, for some codes. A `VALIDATION_ERROR` has `field` and `reason`
       * @example {
       *       "field": "owner",
       *       "reason": "is required"
       *     }
       */
      details?: {
        [key: string]: unknown;
      };
    };
    Introspection:
      | {
          /**
           * @description The issuer that signed the token: the shared one, or the organization's own
           * @example https://id.example.com
           */
          iss: string;
          /**
           * @description The identifier of the API that the token is for, or a list if there are several
           * @example https://files.example.com/mcp
           */
          aud: string | string[];
          /**
           * @description On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          sub: string;
          /**
           * @description The agent or the client that holds the token. It is `dashboard` for a session's
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id: string;
          /**
           * @description What the token allows, as scopes separated by spaces
           * @example files:read
           */
          scope: string;
          /**
           * @description The token's own id, by which revocations and audit events name it
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          jti: string;
          /**
           * @description When the token was issued, in seconds since 1970
           * @example 1772443800
           */
          iat: number;
          /**
           * @description When the token expires, in seconds since 1970
           * @example 1772447400
           */
          exp: number;
          /**
           * @description The id of the organization in which the token was issued
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          organization_id: string;
          /**
           * @description A revocation ends the tokens that it names whose epoch is lower than its own
           * @example 3
           */
          epoch: number;
          /** @description The key that the token is bound to by DPoP. It is absent for a bearer token */
          cnf?: {
            /**
             * @description The SHA-256 thumbprint of that key (RFC 7638)
             * @example example-thumbprint-of-43-base64url-letters0
             */
            jkt: string;
          };
          /** @description Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated */
          act?: components["schemas"]["Act"];
          /**
           * @description Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller
           * @example [
           *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
           *     ]
           */
          unproven_actors?: string[];
          /**
           * @description The `jti` of each token that this one derives from, after the ids of a person's session or grant
           * @example [
           *       "8d1c6e52-94af-4c03-b7e1-25a0f3d9c648"
           *     ]
           */
          ancestors?: string[];
          /**
           * @description The audiences of those tokens that this one does not have
           * @example [
           *       "https://id.example.com"
           *     ]
           */
          ancestor_aud?: string[];
          /**
           * @description Set where a person approved this one token, which then cannot be exchanged
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          approval_id?: string;
          /** @description Exactly what the person approved (RFC 9396). Only CIBA gives it */
          authorization_details?: ({
            /**
             * @description The kind of action. The API defines it, and the other fields
             * @example payment
             */
            type: string;
          } & {
            [key: string]: unknown;
          })[];
          /**
           * @description True: the token is live, and the other fields are its claims
           * @example true
           * @constant
           */
          active: true;
          /**
           * @description `DPoP` if the token is bound to a key, and otherwise `Bearer`
           * @example Bearer
           * @enum {string}
           */
          token_type: "Bearer" | "DPoP";
        }
      | {
          /**
           * @description False: the token is expired, revoked, malformed or another organization's. Nothing else is said
           * @example false
           * @constant
           */
          active: false;
        };
    /** @description Who is acting for `sub`, the newest outermost (RFC 8693 §4.1) */
    Act: {
      /**
       * @description The id of the agent that is acting
       * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
       */
      sub: string;
      /** @description The actor before this one. It is absent for the first */
      act?: components["schemas"]["Act"];
    };
    RevocationFeed: {
      /** @description The revocations after the cursor that was sent. It is empty if there is no news */
      data: components["schemas"]["Revocation"][];
      /**
       * @description What to send as `after` in the next call
       * @example 42
       */
      cursor: string;
      /**
       * @description Whether more revocations are waiting, so that the next call should come at once
       * @example false
       */
      hasMore: boolean;
    };
    Revocation: {
      /**
       * @description What was revoked, which says which field names it. `organization` matches all of the organization's tokens
       * @example agent
       * @enum {string}
       */
      type: "token" | "agent" | "resource" | "partner" | "organization";
      /**
       * @description For `token`: matches `jti`, or one of `ancestors`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      jti?: string;
      /**
       * @description For `agent`: matches `sub`, or a `sub` in `act`. It is `person:{id}` for a person
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId?: string;
      /**
       * @description For `resource`: matches one of `aud` or `ancestor_aud`
       * @example https://files.example.com/mcp
       */
      resource?: string;
      /**
       * @description For `partner`: matches a `sub` that starts with `partner:<partnerId>:`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      partnerId?: string;
      /**
       * @description The revocation ends the matching tokens whose `epoch` is lower than this
       * @example 4
       */
      epoch: number;
      /**
       * Format: date-time
       * @description When the tokens that it ends have all expired, so that it can be forgotten
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string;
    };
    AgentInfo: {
      /**
       * @description The issuer that signed the token: the shared one, or the organization's own
       * @example https://id.example.com
       */
      iss: string;
      /**
       * @description The identifier of the API that the token is for, or a list if there are several
       * @example https://files.example.com/mcp
       */
      aud: string | string[];
      /**
       * @description On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      sub: string;
      /**
       * @description The agent or the client that holds the token. It is `dashboard` for a session's
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      client_id: string;
      /**
       * @description What the token allows, as scopes separated by spaces
       * @example files:read
       */
      scope: string;
      /**
       * @description The token's own id, by which revocations and audit events name it
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      jti: string;
      /**
       * @description When the token was issued, in seconds since 1970
       * @example 1772443800
       */
      iat: number;
      /**
       * @description When the token expires, in seconds since 1970
       * @example 1772447400
       */
      exp: number;
      /**
       * @description The id of the organization in which the token was issued
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organization_id: string;
      /**
       * @description A revocation ends the tokens that it names whose epoch is lower than its own
       * @example 3
       */
      epoch: number;
      /** @description The key that the token is bound to by DPoP. It is absent for a bearer token */
      cnf?: {
        /**
         * @description The SHA-256 thumbprint of that key (RFC 7638)
         * @example example-thumbprint-of-43-base64url-letters0
         */
        jkt: string;
      };
      /** @description Who is acting for `sub`, the newest outermost. It is absent unless the token is delegated */
      act?: components["schemas"]["Act"];
      /**
       * @description Those in `act` that a delegator named, and that did not authenticate. The delegator may be the caller
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      unproven_actors?: string[];
      /**
       * @description The `jti` of each token that this one derives from, after the ids of a person's session or grant
       * @example [
       *       "8d1c6e52-94af-4c03-b7e1-25a0f3d9c648"
       *     ]
       */
      ancestors?: string[];
      /**
       * @description The audiences of those tokens that this one does not have
       * @example [
       *       "https://id.example.com"
       *     ]
       */
      ancestor_aud?: string[];
      /**
       * @description Set where a person approved this one token, which then cannot be exchanged
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      approval_id?: string;
      /** @description Exactly what the person approved (RFC 9396). Only CIBA gives it */
      authorization_details?: ({
        /**
         * @description The kind of action. The API defines it, and the other fields
         * @example payment
         */
        type: string;
      } & {
        [key: string]: unknown;
      })[];
      /**
       * @description The id of the agent that these claims describe. They are all absent for a delegated token, and for a person's
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agent_id?: string;
      /**
       * @description The agent's decentralized identifier, which resolves to its public keys by did:web
       * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      did?: string;
      /**
       * @description A name to show to people, if the agent has one
       * @example Report summarizer
       */
      name?: string;
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       */
      agent_type?: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       */
      deployment_env?: string;
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version?: string;
      /**
       * @description The team or person that runs the agent, as free text
       * @example research-team
       */
      owner?: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities?: string[];
    };
    UserInfo: {
      /**
       * @description On whose authority the token acts: an agent's id, `person:{id}` or `partner:{id}:{sub}`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      sub: string;
      /**
       * @description The id of the organization in which the token was issued
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organization_id: string;
      /**
       * @description The person's email address. It needs the scope `email`
       * @example ada@example.com
       */
      email?: string;
      /**
       * @description Always false, since no mail is ever sent to the address. It comes with `email`
       * @example false
       * @constant
       */
      email_verified?: false;
      /**
       * @description The name of the person or the agent, if there is one. A person's needs the scope `profile`
       * @example Ada Example
       */
      name?: string;
    } & {
      [key: string]: unknown;
    };
    ServerMetadata: {
      /**
       * @description The `iss` of the tokens that this issuer signs
       * @example https://id.example.com
       */
      issuer: string;
      /**
       * @description The URL at which clients get tokens
       * @example https://id.example.com/api/v1/token
       */
      token_endpoint: string;
      /**
       * @description The URL of the public keys that verify its tokens
       * @example https://id.example.com/.well-known/jwks.json
       */
      jwks_uri: string;
    } & {
      [key: string]: unknown;
    };
    KeySet: {
      /** @description The public keys. A signature's `kid` says which of them verifies it */
      keys: components["schemas"]["Jwk"][];
    };
    /**
     * @description A public key, as a JSON Web Key (RFC 7517)
     * @example {
     *       "kty": "OKP",
     *       "crv": "Ed25519",
     *       "x": "the-public-key-in-base64url"
     *     }
     */
    Jwk: {
      [key: string]: unknown;
    };
    NewAgent: {
      /**
       * Format: email
       * @description The address that names the agent in its organization. It cannot be changed, and no mail is sent to it
       * @example summarizer@example.com
       */
      email: string;
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       * @enum {string}
       */
      agentType:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities: string[];
      /**
       * @description The team or person that runs the agent, as free text
       * @example research-team
       */
      owner: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       * @enum {string}
       */
      deploymentEnv: "development" | "staging" | "production";
      /**
       * @description The most that the agent's tokens can be granted. A new agent's default is `agents:read`
       * @example [
       *       "agents:read"
       *     ]
       */
      scopes?: string[];
      /**
       * @description A name to show to people, if the agent has one
       * @example Report summarizer
       */
      name?: string | null;
      /**
       * @description What the agent is for, if that has been said
       * @example Summarizes the weekly reports
       */
      description?: string | null;
      /**
       * @description The http or https URL at which others call the agent, if any. Its A2A card needs one
       * @example https://summarizer.example.com/a2a
       */
      endpoint?: string | null;
      /**
       * @description Any JSON object of your own to keep with the agent
       * @example {
       *       "costCenter": "4711"
       *     }
       */
      metadata?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false
       * @example false
       */
      isPublic?: boolean;
      /**
       * @description The ids of the agents that may exchange this agent's tokens
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      mayDelegateTo?: string[];
      /**
       * @description The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      acceptsDelegationFrom?: string[] | null;
      /**
       * @description The id of the person who answers for the agent, if any. Setting it needs `org:admin`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      sponsorId?: string | null;
      /**
       * @description Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`
       * @example [
       *       "https://app.example.com/callback"
       *     ]
       */
      redirectUris?: string[];
      /** @description Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin` */
      limits?: components["schemas"]["AgentLimits"] | null;
      /**
       * Format: uuid
       * @description The id of the caller's own organization, which is also the default
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organization_id?: string;
    };
    /** @description They count all that is done on an agent's authority, within the organization's own limits */
    AgentLimits: {
      /**
       * @description The most requests in a minute. Null sets no limit besides the organization's
       * @example 60
       */
      requestsPerMinute?: number | null;
      /**
       * @description The most API calls in a day (UTC), not counting token requests. Null sets no limit besides the organization's
       * @example 200
       */
      maxCallsPerDay?: number | null;
      /**
       * @description The most tokens issued in a day (UTC). Null sets no limit besides the organization's
       * @example 500
       */
      maxTokensPerDay?: number | null;
    };
    Agent: {
      /**
       * Format: uuid
       * @description The agent's id, which is also its `client_id`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description The address that names the agent in its organization. It cannot be changed, and no mail is sent to it
       * @example summarizer@example.com
       */
      email: string;
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       * @enum {string}
       */
      agentType:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities: string[];
      /**
       * @description The team or person that runs the agent, as free text
       * @example research-team
       */
      owner: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       * @enum {string}
       */
      deploymentEnv: "development" | "staging" | "production";
      /**
       * @description Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended" | "decommissioned";
      /**
       * @description The most that the agent's tokens can be granted. A new agent's default is `agents:read`
       * @example [
       *       "agents:read"
       *     ]
       */
      scopes: string[];
      /**
       * Format: uuid
       * @description The id of the organization that the agent belongs to
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organizationId: string;
      /**
       * @description The agent's decentralized identifier, which resolves to its public keys by did:web
       * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      did: string;
      /**
       * @description A name to show to people, if the agent has one
       * @example Report summarizer
       */
      name?: string;
      /**
       * @description What the agent is for, if that has been said
       * @example Summarizes the weekly reports
       */
      description?: string;
      /**
       * @description The http or https URL at which others call the agent, if any. Its A2A card needs one
       * @example https://summarizer.example.com/a2a
       */
      endpoint?: string;
      /**
       * @description Any JSON object of your own to keep with the agent
       * @example {
       *       "costCenter": "4711"
       *     }
       */
      metadata?: {
        [key: string]: unknown;
      };
      /**
       * @description Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false
       * @example false
       */
      isPublic: boolean;
      /**
       * @description The ids of the agents that may exchange this agent's tokens
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      mayDelegateTo: string[];
      /**
       * @description The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      acceptsDelegationFrom?: string[] | null;
      /**
       * Format: uuid
       * @description The id of the person who answers for the agent, if any. Setting it needs `org:admin`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      sponsorId?: string;
      /**
       * @description Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`
       * @example [
       *       "https://app.example.com/callback"
       *     ]
       */
      redirectUris?: string[];
      /** @description The agent's own limits. One that is absent is the organization's default for agents */
      limits?: components["schemas"]["AgentLimits"];
      /**
       * @description Whether only an admin can reactivate the agent. It is present only while it is suspended
       * @example true
       */
      suspendedByAdmin?: boolean;
      /**
       * @description A non-admin changed these, so they win no automatic approval. An admin confirms one by sending it
       * @example [
       *       "owner"
       *     ]
       */
      unconfirmedAttributes?: ("agentType" | "deploymentEnv" | "owner" | "capabilities")[];
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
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
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       * @enum {string}
       */
      agentType?:
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version?: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities?: string[];
      /**
       * @description The team or person that runs the agent, as free text
       * @example research-team
       */
      owner?: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       * @enum {string}
       */
      deploymentEnv?: "development" | "staging" | "production";
      /**
       * @description The most that the agent's tokens can be granted. A new agent's default is `agents:read`
       * @example [
       *       "agents:read"
       *     ]
       */
      scopes?: string[];
      /**
       * @description A name to show to people, if the agent has one
       * @example Report summarizer
       */
      name?: string | null;
      /**
       * @description What the agent is for, if that has been said
       * @example Summarizes the weekly reports
       */
      description?: string | null;
      /**
       * @description The http or https URL at which others call the agent, if any. Its A2A card needs one
       * @example https://summarizer.example.com/a2a
       */
      endpoint?: string | null;
      /**
       * @description Any JSON object of your own to keep with the agent
       * @example {
       *       "costCenter": "4711"
       *     }
       */
      metadata?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description Whether anyone can find the agent in the marketplace and read its public cards. A new agent's default is false
       * @example false
       */
      isPublic?: boolean;
      /**
       * @description The ids of the agents that may exchange this agent's tokens
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      mayDelegateTo?: string[];
      /**
       * @description The ids of the agents that may delegate to this one, or null for all in the organization. Setting it needs `org:admin`
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      acceptsDelegationFrom?: string[] | null;
      /**
       * @description The id of the person who answers for the agent, if any. Setting it needs `org:admin`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      sponsorId?: string | null;
      /**
       * @description Where authorization codes may be sent. With any, people can let the agent act for them. Setting it needs `org:admin`
       * @example [
       *       "https://app.example.com/callback"
       *     ]
       */
      redirectUris?: string[];
      /** @description Replaces the agent's limits. One that is left out is the organization's default. It needs `org:admin` */
      limits?: components["schemas"]["AgentLimits"] | null;
      /**
       * @description Only an `active` agent gets tokens. `suspended` can be undone, and `decommissioned` cannot
       * @example active
       * @enum {string}
       */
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
      /**
       * @description Selects the agents that have these ids
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds?: string[];
      /**
       * @description Selects the agents that have this owner
       * @example research-team
       */
      owner?: string;
      /**
       * @description Selects the agents in this environment
       * @example staging
       * @enum {string}
       */
      deploymentEnv?: "development" | "staging" | "production";
      /**
       * Format: uuid
       * @description Selects the agents that this person answers for
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      sponsorId?: string;
    };
    BulkSuspension: {
      /**
       * @description How many agents were active, and are now suspended
       * @example 3
       */
      suspended: number;
      /**
       * @description The given ids that are no agent's here. The others are suspended all the same. It is absent if there are none
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      unknownAgentIds?: string[];
    };
    NewCredential: {
      /**
       * @description When the secret stops working. The default, like null, is never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
       * @example 2036-01-31T12:00:00Z
       */
      expiresAt?: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
    };
    CredentialWithSecret: {
      /**
       * Format: uuid
       * @description The id by which the credential is rotated or revoked. It is not used to log in
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      credentialId: string;
      /**
       * Format: uuid
       * @description What to send as `client_id` with the secret. It is the agent's id
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      clientId: string;
      /**
       * @description Whether the credential has been revoked. One that has only expired is still `active`
       * @example active
       * @enum {string}
       */
      status: "active" | "revoked";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * @description When the secret stops working. It is null if it never does
       * @example 2036-01-31T12:00:00Z
       */
      expiresAt: string | null;
      /**
       * @description When the credential was revoked. It is null while it is active
       * @example 2026-03-02T10:30:00.000Z
       */
      revokedAt: string | null;
      /**
       * @description When the credential last got a token, which can lag a little. It is null if it never has
       * @example 2026-03-02T10:30:00.000Z
       */
      lastUsedAt: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
      /**
       * @description What to send as `client_secret`. It is shown only this once
       * @example example-secret
       */
      clientSecret: string;
    };
    Credential: {
      /**
       * Format: uuid
       * @description The id by which the credential is rotated or revoked. It is not used to log in
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      credentialId: string;
      /**
       * Format: uuid
       * @description What to send as `client_id` with the secret. It is the agent's id
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      clientId: string;
      /**
       * @description Whether the credential has been revoked. One that has only expired is still `active`
       * @example active
       * @enum {string}
       */
      status: "active" | "revoked";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * @description When the secret stops working. It is null if it never does
       * @example 2036-01-31T12:00:00Z
       */
      expiresAt: string | null;
      /**
       * @description When the credential was revoked. It is null while it is active
       * @example 2026-03-02T10:30:00.000Z
       */
      revokedAt: string | null;
      /**
       * @description When the credential last got a token, which can lag a little. It is null if it never has
       * @example 2026-03-02T10:30:00.000Z
       */
      lastUsedAt: string | null;
      /**
       * @description Says where the secret is used, to tell it from the agent's others. A rotation keeps it
       * @example GitHub Actions
       */
      label?: string;
    };
    Rotation: {
      /**
       * @description When the new secret stops working. The default keeps the present expiry, and null removes it. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
       * @example 2036-01-31T12:00:00Z
       */
      expiresAt?: string | null;
      /**
       * @description How many seconds the old secret still works. By default it ends at once
       * @example 3600
       */
      gracePeriodSeconds?: number;
    };
    AgentKey: {
      /**
       * Format: uuid
       * @description The id by which the key is removed, and named in the agent's DID document
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      keyId: string;
      /**
       * Format: uuid
       * @description The id of the agent that logs in with the key
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      jwk: components["schemas"]["Jwk"];
      /**
       * @description The key's SHA-256 thumbprint (RFC 7638)
       * @example example-thumbprint-of-43-base64url-letters0
       */
      thumbprint: string;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
    };
    /** @description Matches are exact, or by a trailing * after a prefix. The issuer's is exact */
    NewTrustRule: {
      /**
       * @description The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched
       * @example https://ci.example.com
       */
      issuer: string;
      /**
       * @description The audience that the tokens must have. After a prefix, a trailing `*` matches any ending
       * @example https://id.example.com
       */
      audience: string;
      /**
       * @description The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending
       * @example repo:example/reports:ref:refs/heads/main
       */
      subject: string;
      /**
       * @description Further claims that must match. An object stands for a nested claim
       * @example {
       *       "environment": "production"
       *     }
       */
      claims?: {
        [key: string]: unknown;
      };
      /**
       * @description The claim that must have the audience
       * @default aud
       * @example aud
       * @enum {string}
       */
      audienceClaim?: "aud" | "client_id";
      /**
       * @description The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds
       * @example https://ci.example.com/jwks.json
       */
      jwksUri?: string | null;
      /**
       * @description The issuer's key set itself, if it is not to be fetched
       * @example {
       *       "keys": [
       *         {
       *           "kty": "OKP",
       *           "crv": "Ed25519",
       *           "x": "the-public-key-in-base64url"
       *         }
       *       ]
       *     }
       */
      jwks?: {
        [key: string]: unknown;
      } | null;
    };
    TrustRule: {
      /**
       * Format: uuid
       * @description The id by which the rule is removed
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      ruleId: string;
      /**
       * Format: uuid
       * @description The id of the agent that a matching token logs in as
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched
       * @example https://ci.example.com
       */
      issuer: string;
      /**
       * @description The audience that the tokens must have. After a prefix, a trailing `*` matches any ending
       * @example https://id.example.com
       */
      audience: string;
      /**
       * @description The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending
       * @example repo:example/reports:ref:refs/heads/main
       */
      subject: string;
      /**
       * @description Further claims that must match. An object stands for a nested claim
       * @example {
       *       "environment": "production"
       *     }
       */
      claims: {
        [key: string]: unknown;
      };
      /**
       * @description The claim that must have the audience
       * @example aud
       * @enum {string}
       */
      audienceClaim?: "aud" | "client_id";
      /**
       * @description The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds
       * @example https://ci.example.com/jwks.json
       */
      jwksUri?: string | null;
      /**
       * @description The issuer's key set itself, if it is not to be fetched
       * @example {
       *       "keys": [
       *         {
       *           "kty": "OKP",
       *           "crv": "Ed25519",
       *           "x": "the-public-key-in-base64url"
       *         }
       *       ]
       *     }
       */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description What is risky about the rule, or why some of its keys are left out. It is absent if there is nothing to say
       * @example [
       *       "One key is left out"
       *     ]
       */
      warnings?: string[];
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
    };
    TrustRuleCheck: {
      /**
       * @description Whether the token would log the agent in now
       * @example false
       */
      matches: boolean;
      /**
       * @description The id of a rule whose claims and keys fit the token, also if it has expired. It is null if none does
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      ruleId: string | null;
      /**
       * @description What is wrong whatever the rule, in words
       * @example [
       *       "The agent is suspended"
       *     ]
       */
      problems: string[];
      /**
       * @description The token's `iss`, `sub`, `aud` and `client_id`, as it states them
       * @example {
       *       "iss": "https://ci.example.com",
       *       "sub": "repo:example/reports:ref:refs/heads/main"
       *     }
       */
      unverified: {
        [key: string]: string | string[];
      };
      /** @description Each of the agent's trust rules, newest first, with how the token fares against it */
      rules: {
        /**
         * Format: uuid
         * @description The id by which the rule is removed
         * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
         */
        ruleId: string;
        /**
         * Format: uuid
         * @description The id of the agent that a matching token logs in as
         * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        agentId: string;
        /**
         * @description The tokens' exact `iss`. With `jwksUri` or `jwks` it is only a name, and is never fetched
         * @example https://ci.example.com
         */
        issuer: string;
        /**
         * @description The audience that the tokens must have. After a prefix, a trailing `*` matches any ending
         * @example https://id.example.com
         */
        audience: string;
        /**
         * @description The `sub` that the tokens must have. After a prefix, a trailing `*` matches any ending
         * @example repo:example/reports:ref:refs/heads/main
         */
        subject: string;
        /**
         * @description Further claims that must match. An object stands for a nested claim
         * @example {
         *       "environment": "production"
         *     }
         */
        claims: {
          [key: string]: unknown;
        };
        /**
         * @description The claim that must have the audience
         * @example aud
         * @enum {string}
         */
        audienceClaim?: "aud" | "client_id";
        /**
         * @description The URL of the issuer's keys, if they are not found by discovery. It must load within 5 seconds
         * @example https://ci.example.com/jwks.json
         */
        jwksUri?: string | null;
        /**
         * @description The issuer's key set itself, if it is not to be fetched
         * @example {
         *       "keys": [
         *         {
         *           "kty": "OKP",
         *           "crv": "Ed25519",
         *           "x": "the-public-key-in-base64url"
         *         }
         *       ]
         *     }
         */
        jwks?: {
          [key: string]: unknown;
        } | null;
        /**
         * @description What is risky about the rule, or why some of its keys are left out. It is absent if there is nothing to say
         * @example [
         *       "One key is left out"
         *     ]
         */
        warnings?: string[];
        /**
         * Format: date-time
         * @description When it was created, in UTC
         * @example 2026-03-02T09:30:00.000Z
         */
        createdAt: string;
        /**
         * @description Whether the token's claims and signature fit this rule
         * @example false
         */
        matches: boolean;
        /**
         * @description Why they do not fit, in words. It is empty if they do
         * @example [
         *       "environment is missing, and the rule wants \"production\""
         *     ]
         */
        reasons: string[];
      }[];
    };
    NewPerson: {
      /**
       * Format: email
       * @description The person's email address. No mail is sent to it
       * @example ada@example.com
       */
      email: string;
      /**
       * @description The person's name as it is shown, if they have one
       * @example Ada Example
       */
      name?: string;
      /**
       * @description What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can
       * @example member
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client
       * @example [
       *       "files:read"
       *     ]
       */
      scopes?: string[];
    };
    InvitedPerson: {
      /**
       * Format: uuid
       * @description The person's id. Tokens and events name them as `person:{id}`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * @description The person's email address. No mail is sent to it
       * @example ada@example.com
       */
      email: string;
      /**
       * @description The person's name as it is shown, if they have one
       * @example Ada Example
       */
      name: string | null;
      /**
       * @description What the person may do: the highest of what an admin gave and what their groups give
       * @example member
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client, including those from their groups
       * @example [
       *       "files:read"
       *     ]
       */
      scopes: string[];
      /**
       * @description Whether the person can sign in. Suspending them ends their sessions, links and tokens
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended";
      /** @description Who they are at the company's provider. It is null until they have signed in there */
      identity: {
        /**
         * @description The `iss` of the provider's ID tokens
         * @example https://login.example.com
         */
        issuer: string;
        /**
         * @description The person's `sub` in those tokens
         * @example 248289761001
         */
        subject: string;
      } | null;
      /**
       * @description Those of their groups that the SSO setting names, as of their last company sign-in
       * @example [
       *       "engineering"
       *     ]
       */
      groups: string[];
      /**
       * @description When the person last signed in. It is null if they never have
       * @example 2026-03-02T10:30:00.000Z
       */
      lastSignedInAt: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
      /**
       * @description The link to give to the person. It is shown only this once, and works once, within a day
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/sign-in#example-link-secret
       */
      signInUrl: string;
      /**
       * Format: date-time
       * @description When the link stops working, if it has not been used
       * @example 2026-03-02T10:30:00.000Z
       */
      signInUrlExpiresAt: string;
    };
    Person: {
      /**
       * Format: uuid
       * @description The person's id. Tokens and events name them as `person:{id}`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * @description The person's email address. No mail is sent to it
       * @example ada@example.com
       */
      email: string;
      /**
       * @description The person's name as it is shown, if they have one
       * @example Ada Example
       */
      name: string | null;
      /**
       * @description What the person may do: the highest of what an admin gave and what their groups give
       * @example member
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client, including those from their groups
       * @example [
       *       "files:read"
       *     ]
       */
      scopes: string[];
      /**
       * @description Whether the person can sign in. Suspending them ends their sessions, links and tokens
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended";
      /** @description Who they are at the company's provider. It is null until they have signed in there */
      identity: {
        /**
         * @description The `iss` of the provider's ID tokens
         * @example https://login.example.com
         */
        issuer: string;
        /**
         * @description The person's `sub` in those tokens
         * @example 248289761001
         */
        subject: string;
      } | null;
      /**
       * @description Those of their groups that the SSO setting names, as of their last company sign-in
       * @example [
       *       "engineering"
       *     ]
       */
      groups: string[];
      /**
       * @description When the person last signed in. It is null if they never have
       * @example 2026-03-02T10:30:00.000Z
       */
      lastSignedInAt: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    PersonName: {
      /**
       * Format: uuid
       * @description The person's id. Tokens and events name them as `person:{id}`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * @description The person's name, or their email if they have none
       * @example Ada Example
       */
      name: string;
    };
    PersonChanges: {
      /**
       * @description The person's name as it is shown, if they have one
       * @example Ada Example
       */
      name?: string | null;
      /**
       * @description What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can
       * @example member
       * @enum {string}
       */
      role?: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client
       * @example [
       *       "files:read"
       *     ]
       */
      scopes?: string[];
      /**
       * @description Whether the person can sign in. Suspending them ends their sessions, links and tokens
       * @example active
       * @enum {string}
       */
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
      /**
       * Format: uuid
       * @description The person's id. Tokens and events name them as `person:{id}`
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * @description The link to give to the person. It is shown only this once, and works once, within a day
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/sign-in#example-link-secret
       */
      signInUrl: string;
      /**
       * Format: date-time
       * @description When the link stops working, if it has not been used
       * @example 2026-03-02T10:30:00.000Z
       */
      signInUrlExpiresAt: string;
      /**
       * @description Who made the link: an admin, for a newcomer (`invitation`) or for someone who has signed in before (`recovery`); the person (`own`); or the operator
       * @example invitation
       * @enum {string}
       */
      kind: "invitation" | "recovery" | "own" | "operator";
    };
    FirstPerson: {
      /**
       * Format: email
       * @description The person's email address. No mail is sent to it
       * @example ada@example.com
       */
      email: string;
      /**
       * @description The person's name as it is shown, if they have one
       * @example Ada Example
       */
      name?: string;
    };
    SignInOptions: {
      /**
       * @description The name of the organization, for the sign-in page to show
       * @example Example Corp
       */
      organizationName: string;
      /**
       * @description Whether passkeys can be used. It is false where the server has an address and no host name
       * @example true
       */
      passkeys: boolean;
      /** @description The company's sign-in provider. It is null if none is set up */
      sso: {
        /**
         * @description The host that the browser will be sent to
         * @example login.example.com
         */
        host: string;
        /**
         * @description Whether people must sign in there, and not by a link or a passkey alone
         * @example false
         */
        required: boolean;
      } | null;
      /** @description Whose the link is. It is null alike for a link that is missing, wrong, used or expired */
      link: {
        /**
         * @description Who made the link: an admin, for a newcomer (`invitation`) or for someone who has signed in before (`recovery`); the person (`own`); or the operator
         * @example invitation
         * @enum {string}
         */
        kind: "invitation" | "recovery" | "own" | "operator";
        /**
         * @description The person's email address. No mail is sent to it
         * @example ada@example.com
         */
        email: string;
        /**
         * @description The person's name as it is shown, if they have one
         * @example Ada Example
         */
        name: string | null;
        /**
         * @description Whether the link works only together with a sign-in at the company's provider
         * @example false
         */
        needsSso: boolean;
      } | null;
    };
    SignedIn: {
      /**
       * Format: uuid
       * @description The id of the person who is now signed in
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * Format: date-time
       * @description When the session ends, unless it is ended sooner
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string;
    };
    PasskeyChallenge: {
      /**
       * @description WebAuthn's options for the browser, in their JSON form
       * @example {
       *       "challenge": "example-challenge",
       *       "userVerification": "required"
       *     }
       */
      options: {
        [key: string]: unknown;
      };
      /**
       * @description The challenge, sealed. Send it back with the browser's answer
       * @example example-state
       */
      state: string;
    };
    PasskeyCredential: {
      /**
       * @description The credential's id in base64url. The browser's other fields go beside it
       * @example example-credential
       */
      id: string;
    } & {
      [key: string]: unknown;
    };
    SessionToken: {
      /**
       * @description A JWT for this API, which acts as the person
       * @example header.payload.signature
       */
      access_token: string;
      /**
       * @description The scheme to send it with in the `Authorization` header
       * @example Bearer
       * @constant
       */
      token_type: "Bearer";
      /**
       * @description How many seconds the token lives. The cookie then gets another
       * @example 300
       */
      expires_in: number;
      /**
       * @description The scopes that the person's role gives, separated by spaces
       * @example agents:read audit:read
       */
      scope: string;
    };
    Session: {
      /**
       * Format: uuid
       * @description The id by which the session is ended. It is not the cookie
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      sessionId: string;
      /**
       * @description How the person signed in: by a link, a passkey or the company's provider
       * @example passkey
       * @enum {string}
       */
      method: "link" | "passkey" | "sso";
      /**
       * @description Whether this call's token comes from this session
       * @example true
       */
      isCurrent: boolean;
      /**
       * @description The address that the sign-in came from. It is null if that is not known
       * @example 203.0.113.7
       */
      ipAddress: string | null;
      /**
       * @description The `User-Agent` of the browser that signed in. It is null if it sent none
       * @example Mozilla/5.0
       */
      userAgent: string | null;
      /**
       * Format: date-time
       * @description When the person signed in
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When the session ends, unless it is ended sooner
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string;
    };
    Passkey: {
      /**
       * Format: uuid
       * @description The id by which the passkey is removed. It is not WebAuthn's credential id
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      passkeyId: string;
      /**
       * @description A label by which the person tells their passkeys apart
       * @example Work laptop
       */
      name: string;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * @description When the passkey last signed in. It is null if it never has
       * @example 2026-03-02T10:30:00.000Z
       */
      lastUsedAt: string | null;
    };
    NewPasskey: {
      /**
       * @description A label by which the person tells their passkeys apart
       * @default Passkey
       * @example Work laptop
       */
      name?: string;
      /**
       * @description The `state` that came with the passkey challenge
       * @example example-state
       */
      state: string;
      /** @description What `navigator.credentials.create()` gave, as its `toJSON()` has it */
      credential: components["schemas"]["PasskeyCredential"];
    };
    SsoSetting: {
      /**
       * @description The issuer URL of the company's OpenID Connect provider, under which its discovery document is
       * @example https://login.example.com
       */
      issuer: string;
      /**
       * @description The client id that the provider gave to this server
       * @example example-client
       */
      clientId: string;
      /** @description What someone joins with who signs in at the provider uninvited. With null, no one joins that way */
      autoJoin: components["schemas"]["AutoJoin"] | null;
      /**
       * @description The claim that lists a person's groups. It is null if groups are not read
       * @example groups
       */
      groupsClaim: string | null;
      groups: components["schemas"]["GroupAccess"];
      /**
       * @description Whether people must sign in at the provider, so that links and passkeys are not enough. The default is false
       * @example false
       */
      required: boolean;
      /**
       * @description The redirect URI to register at the provider
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/sso/example-provider/callback
       */
      redirectUri: string;
      /**
       * @description The URL to register at the provider, so that a logout there ends sessions here
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/sso/example-provider/logout
       */
      backchannelLogoutUri: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    /** @description Anyone whom the provider lets sign in to this client joins with this */
    AutoJoin: {
      /**
       * @description What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can
       * @example member
       * @enum {string}
       */
      role: "member" | "auditor" | "approver" | "admin";
      /**
       * @description The resources' scopes that the person may hand to an agent or a client
       * @default []
       * @example [
       *       "files:read"
       *     ]
       */
      scopes?: string[];
    };
    /** @description By the group's name or id: what its members get, besides what an admin gave them */
    GroupAccess: {
      [key: string]: {
        /**
         * @description What the person may do. Each of `member`, `auditor`, `approver` and `admin` can do all that those before it can
         * @example member
         * @enum {string}
         */
        role?: "member" | "auditor" | "approver" | "admin";
        /**
         * @description The resources' scopes that the person may hand to an agent or a client
         * @example [
         *       "files:read"
         *     ]
         */
        scopes?: string[];
      };
    };
    NewSsoSetting: {
      /**
       * @description The issuer URL of the company's OpenID Connect provider, under which its discovery document is
       * @example https://login.example.com
       */
      issuer: string;
      /**
       * @description The client id that the provider gave to this server
       * @example example-client
       */
      clientId: string;
      /**
       * @description That client's secret, which is never shown again. It may be left out if the issuer and the client stay the same
       * @example example-secret
       */
      clientSecret?: string;
      /** @description What someone joins with who signs in at the provider uninvited. With null, no one joins that way */
      autoJoin?: components["schemas"]["AutoJoin"] | null;
      /**
       * @description The claim that lists a person's groups. The default is `groups`, if any are named here
       * @example groups
       */
      groupsClaim?: string | null;
      groups?: components["schemas"]["GroupAccess"];
      /**
       * @description Whether people must sign in at the provider, so that links and passkeys are not enough. The default is false
       * @example false
       */
      required?: boolean;
    };
    CompanySignIn: {
      /**
       * @description The address at the company's provider to send the browser to
       * @example https://login.example.com/authorize?client_id=example-client
       */
      url: string;
    };
    RegisteredClient: {
      /**
       * @description The id to send in authorization and token requests. It encodes the registration, so it can be long
       * @example example-client
       */
      client_id: string;
      /**
       * @description When the client was registered, in seconds since 1970
       * @example 1772443800
       */
      client_id_issued_at: number;
      /**
       * @description Shown only this once, and only if `client_secret_basic` or `client_secret_post` was asked for
       * @example example-secret
       */
      client_secret?: string;
      /**
       * @description Always 0, since the secret does not expire. It is absent if there is no secret
       * @example 0
       * @constant
       */
      client_secret_expires_at?: 0;
      /**
       * @description The name that the consent page shows. It is absent if no usable one was sent
       * @example Example App
       */
      client_name?: string;
      /**
       * @description Those of the redirect URIs that were sent that can be used
       * @example [
       *       "https://app.example.com/callback"
       *     ]
       */
      redirect_uris: string[];
      /**
       * @description How the client authenticates: `none`, `client_secret_basic`, `client_secret_post` or `private_key_jwt`
       * @example none
       */
      token_endpoint_auth_method: string;
      /**
       * @description The grants that the client may use, whichever it asked for
       * @example [
       *       "authorization_code",
       *       "refresh_token"
       *     ]
       */
      grant_types: string[];
      /**
       * @description What the authorization endpoint gives the client, which is always a code
       * @example [
       *       "code"
       *     ]
       */
      response_types: string[];
      /**
       * @description Where the client's public keys are. It is present only for `private_key_jwt`
       * @example https://app.example.com/jwks.json
       */
      jwks_uri?: string;
      /**
       * @description The algorithm that signs the client's ID tokens
       * @example RS256
       */
      id_token_signed_response_alg?: string;
    };
    /** @description Clients' ids, hosts (with their subdomains), or apps' schemes. The CLI is outside it */
    ClientPolicy: {
      /**
       * @description `any`, or a list of the only clients that people may consent to: ids, hosts with their subdomains, or apps' schemes
       * @default any
       * @example any
       */
      allow?: "any" | string[];
      /**
       * @description Ids, hosts or schemes of clients that are refused even if they are allowed
       * @default []
       * @example [
       *       "untrusted.example.com"
       *     ]
       */
      block?: string[];
    };
    AuthorizationStep:
      | components["schemas"]["AuthorizationRedirect"]
      | {
          /**
           * @description Says that the page is to ask the person
           * @example consent
           * @constant
           */
          step: "consent";
          /**
           * @description The name of the organization that the person is signed in to
           * @example Example Corp
           */
          organizationName: string;
          /** @description Who is signed in, and is being asked */
          person: {
            /**
             * Format: uuid
             * @description The person's id. Tokens and events name them as `person:{id}`
             * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
             */
            personId: string;
            /**
             * @description The person's email address. No mail is sent to it
             * @example ada@example.com
             */
            email: string;
            /**
             * @description The person's name as it is shown, if they have one
             * @example Ada Example
             */
            name: string | null;
          };
          /** @description The program that asks to act for the person */
          client: {
            /**
             * @description The client's name. It is its own word, unless it is an agent or the CLI
             * @example Example App
             */
            name: string;
            /**
             * @description How the client is known: as an agent, by a metadata `document` at its id, as one that `registered` itself, or as the CLI
             * @example document
             * @enum {string}
             */
            kind: "agent" | "document" | "registered" | "cli";
            /**
             * @description The host that serves the client's metadata document. It is null if it has none
             * @example app.example.com
             */
            documentHost: string | null;
            /**
             * @description Where the answer goes: a host, or an app's scheme
             * @example app.example.com
             */
            redirectHost: string;
            /**
             * @description Whether the answer goes to a program on the person's own device
             * @example false
             */
            isLocal: boolean;
            /**
             * @description Whether no other program can pose as this client
             * @example true
             */
            isAssured: boolean;
          };
          /** @description The API that the client wants to call. It is null for this API */
          resource: {
            /**
             * @description The URI that the tokens will have in `aud`
             * @example https://files.example.com/mcp
             */
            identifier: string;
            /**
             * @description The name under which an admin registered the resource, or null
             * @example Files
             */
            name: string | null;
          } | null;
          /** @description What the client gets if the person allows it */
          scopes: {
            /**
             * @description The scope, as tokens spell it
             * @example files:read
             */
            name: string;
            /**
             * @description What the scope lets a client do. It is null if no one has said
             * @example Read your files
             */
            description: string | null;
            /**
             * @description Whether the person has not given it to this client before
             * @example true
             */
            isNew: boolean;
          }[];
          /** @description The scopes that were asked for, and are not the person's to give */
          withheld: {
            /**
             * @description The scope, as tokens spell it
             * @example files:read
             */
            name: string;
            /**
             * @description What the scope lets a client do. It is null if no one has said
             * @example Read your files
             */
            description: string | null;
          }[];
          /** @description Where the resource's server, and those that it reaches, may call onward for the person */
          onward?: {
            /** @description The server that would make the call */
            from: {
              /**
               * @description The URI that the tokens will have in `aud`
               * @example https://files.example.com/mcp
               */
              identifier: string;
              /**
               * @description The name under which an admin registered the resource, or null
               * @example Files
               */
              name: string | null;
            };
            /** @description The API that it would call */
            resource: {
              /**
               * @description The URI that the tokens will have in `aud`
               * @example https://files.example.com/mcp
               */
              identifier: string;
              /**
               * @description The name under which an admin registered the resource, or null
               * @example Files
               */
              name: string | null;
            };
            /** @description The most that it could do there */
            scopes: {
              /**
               * @description The scope, as tokens spell it
               * @example files:read
               */
              name: string;
              /**
               * @description What the scope lets a client do. It is null if no one has said
               * @example Read your files
               */
              description: string | null;
            }[];
            /**
             * @description Whether the person has not consented to all of it before
             * @example true
             */
            isNew: boolean;
          }[];
          /**
           * @description What was shown, sealed. Send it back with the decision
           * @example example-state
           */
          state: string;
        }
      | {
          /**
           * @description Says that the page is to show why the request cannot go on
           * @example refused
           * @constant
           */
          step: "refused";
          /**
           * @description The name of the organization that the person is signed in to
           * @example Example Corp
           */
          organizationName: string;
          /** @description Who is signed in, and is being asked */
          person: {
            /**
             * Format: uuid
             * @description The person's id. Tokens and events name them as `person:{id}`
             * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
             */
            personId: string;
            /**
             * @description The person's email address. No mail is sent to it
             * @example ada@example.com
             */
            email: string;
            /**
             * @description The person's name as it is shown, if they have one
             * @example Ada Example
             */
            name: string | null;
          };
          /** @description The program that asks to act for the person */
          client: {
            /**
             * @description The client's name. It is its own word, unless it is an agent or the CLI
             * @example Example App
             */
            name: string;
            /**
             * @description How the client is known: as an agent, by a metadata `document` at its id, as one that `registered` itself, or as the CLI
             * @example document
             * @enum {string}
             */
            kind: "agent" | "document" | "registered" | "cli";
            /**
             * @description The host that serves the client's metadata document. It is null if it has none
             * @example app.example.com
             */
            documentHost: string | null;
            /**
             * @description Where the answer goes: a host, or an app's scheme
             * @example app.example.com
             */
            redirectHost: string;
            /**
             * @description Whether the answer goes to a program on the person's own device
             * @example false
             */
            isLocal: boolean;
            /**
             * @description Whether no other program can pose as this client
             * @example true
             */
            isAssured: boolean;
          };
          /**
           * @description OAuth's name for the cause (RFC 6749 §4.1.2.1)
           * @example access_denied
           */
          error: string;
          /**
           * @description The cause in words, to show to the person
           * @example The organization does not allow this client
           */
          message: string;
          /**
           * @description The URL that tells the client of the error. The page goes there only on a click
           * @example https://app.example.com/callback?error=access_denied
           */
          url: string;
        };
    AuthorizationRedirect: {
      /**
       * @description Says that the page is to send the browser to `url`
       * @example redirect
       * @constant
       */
      step: "redirect";
      /**
       * @description The client's redirect URI, with a code or an error in its query
       * @example https://app.example.com/callback?code=example-code
       */
      url: string;
    };
    Grant: {
      /**
       * Format: uuid
       * @description The id by which the grant is ended
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      grantId: string;
      /**
       * Format: uuid
       * @description The id of the person whom the client acts for
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * @description The `client_id` of the client that may act for them
       * @example https://app.example.com/client.json
       */
      clientId: string;
      /**
       * @description The client's name. It is its own word, unless it is an agent or the CLI
       * @example Example App
       */
      clientName: string;
      /**
       * @description How the client is known: as an agent, by a metadata `document` at its id, as one that `registered` itself, or as the CLI
       * @example document
       * @enum {string}
       */
      clientKind: "agent" | "document" | "registered" | "cli";
      /**
       * @description The host of the client's metadata document, and those that its codes were sent to
       * @example [
       *       "app.example.com"
       *     ]
       */
      hosts: string[];
      /**
       * @description The identifier of the API that the grant is for. It is null for this API
       * @example https://files.example.com/mcp
       */
      resource: string | null;
      /**
       * @description The scopes that the person has given to the client
       * @example [
       *       "files:read"
       *     ]
       */
      scopes: string[];
      /** @description The calls onward that the person consented to. It is absent if there are none */
      onward?: {
        /**
         * @description The resource whose agent may make the call
         * @example https://files.example.com/mcp
         */
        from: string;
        /**
         * @description The resource that it may call
         * @example https://payments.example.com
         */
        resource: string;
        /**
         * @description The most that it may do there
         * @example [
         *       "payments:read"
         *     ]
         */
        scopes: string[];
      }[];
      /**
       * Format: uuid
       * @description The id of the partner whose ID-JAG stood in for the consent. It is absent if the person consented
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      partnerId?: string;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * @description When the client last got a token by this grant. It is null if it never has
       * @example 2026-03-02T10:30:00.000Z
       */
      lastUsedAt: string | null;
    };
    BackchannelResponse: {
      /**
       * @description To poll with. It works only for this agent
       * @example example-secret
       */
      auth_req_id: string;
      /**
       * @description How many seconds the person has to decide
       * @example 600
       */
      expires_in: number;
      /**
       * @description How many seconds to wait between polls
       * @example 5
       */
      interval: number;
    };
    Approval: {
      /**
       * Format: uuid
       * @description Names the request in events, in the page's link, and in the token's `approval_id`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      approvalId: string;
      /**
       * Format: uuid
       * @description The agent that asks, which has authenticated
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description Its name or, if it has none, its email. An agent can choose its own name
       * @example Invoice payer
       */
      agentName: string;
      /**
       * @description The team that it is registered to
       * @example finance
       */
      agentOwner: string;
      /**
       * @description The person, and then all who would act for them
       * @example [
       *       "person:b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63",
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      chain: string[];
      /**
       * @description The identifier of the API that the token would be for
       * @example https://payments.example.com
       */
      resource: string;
      /**
       * @description What an admin named that API
       * @example Payments
       */
      resourceName: string | null;
      /**
       * @description Those that the token would have
       * @example [
       *       "payments:write"
       *     ]
       */
      scopes: string[];
      /**
       * @description What those scopes allow, where an admin has said
       * @example {
       *       "payments:write": "Send money"
       *     }
       */
      scopeDescriptions: {
        [key: string]: string;
      };
      /** @description The action, exactly as the token would carry it */
      authorizationDetails:
        | ({
            /**
             * @description The kind of action. The API defines it, and the other fields
             * @example payment
             */
            type: string;
          } & {
            [key: string]: unknown;
          })[]
        | null;
      /**
       * @description The agent's own words. They are not in the token, and bind nothing
       * @example Invoice 42
       */
      bindingMessage: string | null;
      /**
       * Format: date-time
       * @description When the agent asked
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it can no longer be approved
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string;
    };
    /** @description It holds for people who approve an agent's action or a request for a stored secret. Anyone can deny */
    ApprovalPolicy: {
      /**
       * @description The session in which a person approves must have begun in one of these ways
       * @default [
       *       "link",
       *       "passkey",
       *       "sso"
       *     ]
       * @example [
       *       "passkey",
       *       "sso"
       *     ]
       */
      signInMethods?: ("link" | "passkey" | "sso")[];
      /**
       * @description That sign-in must be at most this old. Null takes any live session
       * @default null
       * @example 300
       */
      maxSignInAgeSeconds?: number | null;
    };
    NewResource: {
      /**
       * @description An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens
       * @example https://files.example.com/mcp
       */
      identifier: string;
      /**
       * @description A name to show to people, as on the consent page
       * @example Files
       */
      name: string;
      /**
       * @description The scopes that the resource understands. None may be a built-in one
       * @example [
       *       "files:read",
       *       "files:write"
       *     ]
       */
      scopes: string[];
      /**
       * @description How long the resource's access tokens live, in seconds
       * @default 3600
       * @example 900
       */
      tokenTtlSeconds?: number;
      /**
       * @description By scope: what it lets a client do, in words for the consent page
       * @default {}
       * @example {
       *       "files:read": "Read your files"
       *     }
       */
      scopeDescriptions?: {
        [key: string]: string;
      };
      /**
       * @description Whether the resource gets only tokens that are bound to a key by DPoP
       * @default false
       * @example false
       */
      requireDpop?: boolean;
      /**
       * @description Whether the resource gets no token with an actor that was only named by a delegator
       * @default false
       * @example false
       */
      requireProvenActor?: boolean;
      /**
       * @description The agent that runs it, and so may exchange the people's tokens that it is sent
       * @default null
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId?: string | null;
      /**
       * @description The identifiers of the other resources that its agent may call for those people, once they have consented
       * @default []
       * @example [
       *       "https://payments.example.com"
       *     ]
       */
      mayCall?: string[];
      /**
       * @description The types of action that an agent may ask a person to approve here (RFC 9396)
       * @default []
       * @example [
       *       "payment"
       *     ]
       */
      authorizationDetailsTypes?: string[];
    };
    Resource: {
      /**
       * Format: uuid
       * @description The resource's id in this API's paths. Tokens name it by `identifier`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      resourceId: string;
      /**
       * @description An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens
       * @example https://files.example.com/mcp
       */
      identifier: string;
      /**
       * @description A name to show to people, as on the consent page
       * @example Files
       */
      name: string;
      /**
       * @description The scopes that the resource understands. None may be a built-in one
       * @example [
       *       "files:read",
       *       "files:write"
       *     ]
       */
      scopes: string[];
      /**
       * @description By scope: what it lets a client do, in words for the consent page
       * @example {
       *       "files:read": "Read your files"
       *     }
       */
      scopeDescriptions?: {
        [key: string]: string;
      };
      /**
       * @description How long the resource's access tokens live, in seconds
       * @example 900
       */
      tokenTtlSeconds: number;
      /**
       * @description Whether the resource gets only tokens that are bound to a key by DPoP
       * @example false
       */
      requireDpop: boolean;
      /**
       * @description Whether the resource gets no token with an actor that was only named by a delegator
       * @example false
       */
      requireProvenActor?: boolean;
      /**
       * @description The agent that runs it, and so may exchange the people's tokens that it is sent
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId?: string | null;
      /**
       * @description The identifiers of the other resources that its agent may call for those people, once they have consented
       * @example [
       *       "https://payments.example.com"
       *     ]
       */
      mayCall?: string[];
      /**
       * @description The types of action that an agent may ask a person to approve here (RFC 9396)
       * @example [
       *       "payment"
       *     ]
       */
      authorizationDetailsTypes?: string[];
      /**
       * @description False if another organization registered the identifier first. Tokens for it then come only from the organization's own issuer
       * @example true
       */
      hasSharedIssuer?: boolean;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    ResourceChanges: {
      /**
       * @description A name to show to people, as on the consent page
       * @example Files
       */
      name?: string;
      /**
       * @description The scopes that the resource understands. None may be a built-in one
       * @example [
       *       "files:read",
       *       "files:write"
       *     ]
       */
      scopes?: string[];
      /**
       * @description How long the resource's access tokens live, in seconds
       * @example 900
       */
      tokenTtlSeconds?: number;
      /**
       * @description By scope: what it lets a client do, in words for the consent page
       * @example {
       *       "files:read": "Read your files"
       *     }
       */
      scopeDescriptions?: {
        [key: string]: string;
      };
      /**
       * @description Whether the resource gets only tokens that are bound to a key by DPoP
       * @example false
       */
      requireDpop?: boolean;
      /**
       * @description Whether the resource gets no token with an actor that was only named by a delegator
       * @example false
       */
      requireProvenActor?: boolean;
      /**
       * @description The agent that runs it, and so may exchange the people's tokens that it is sent
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId?: string | null;
      /**
       * @description The identifiers of the other resources that its agent may call for those people, once they have consented
       * @example [
       *       "https://payments.example.com"
       *     ]
       */
      mayCall?: string[];
      /**
       * @description The types of action that an agent may ask a person to approve here (RFC 9396)
       * @example [
       *       "payment"
       *     ]
       */
      authorizationDetailsTypes?: string[];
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
    NewProvider: {
      /**
       * @description A name to show to people, as on the connect page
       * @example Calendar
       */
      name?: string;
      /**
       * @description Where a person's browser is sent to consent. Parameters in its query are kept
       * @example https://calendar.example.com/authorize
       */
      authorizationEndpoint?: string;
      /**
       * @description Where codes and refresh tokens are sent
       * @example https://calendar.example.com/token
       */
      tokenEndpoint?: string;
      /**
       * @description Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten
       * @example https://calendar.example.com/revoke
       */
      revocationEndpoint?: string | null;
      /**
       * @description If it is set, the provider must send it as `iss` with each code (RFC 9207)
       * @example https://calendar.example.com
       */
      issuer?: string | null;
      /**
       * @description The id of the client that you registered at the provider
       * @example agentidp
       */
      clientId: string;
      /**
       * @description That client's secret. It is never shown again
       * @example example-secret
       */
      clientSecret: string;
      /**
       * @description How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset
       * @example client_secret_basic
       * @enum {string}
       */
      tokenEndpointAuthMethod?: "client_secret_basic" | "client_secret_post";
      /**
       * @description The provider's scopes that each person is asked for
       * @default []
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes?: string[];
      /**
       * @description The agents that may get people's access tokens
       * @default []
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds?: string[];
      /**
       * @description An absolute URI that agents send as `resource`. No resource of the organization may have it
       * @example https://calendar.example.com/api
       */
      identifier?: string;
      /**
       * @description Fills in the name, the identifier and the endpoints that are left out, and follows that vendor's quirks
       * @example google
       * @enum {string}
       */
      preset?: "github" | "google" | "microsoft" | "slack";
    };
    Provider: {
      /**
       * Format: uuid
       * @description The provider's id in this API's paths
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      providerId: string;
      /**
       * @description A name to show to people, as on the connect page
       * @example Calendar
       */
      name: string;
      /**
       * @description An absolute URI that agents send as `resource`. No resource of the organization may have it
       * @example https://calendar.example.com/api
       */
      identifier: string;
      /**
       * @description The vendor whose quirks are followed, if any
       * @example google
       */
      preset: ("github" | "google" | "microsoft" | "slack") | null;
      /**
       * @description Where a person's browser is sent to consent. Parameters in its query are kept
       * @example https://calendar.example.com/authorize
       */
      authorizationEndpoint: string;
      /**
       * @description Where codes and refresh tokens are sent
       * @example https://calendar.example.com/token
       */
      tokenEndpoint: string;
      /**
       * @description Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten
       * @example https://calendar.example.com/revoke
       */
      revocationEndpoint: string | null;
      /**
       * @description If it is set, the provider must send it as `iss` with each code (RFC 9207)
       * @example https://calendar.example.com
       */
      issuer: string | null;
      /**
       * @description The id of the client that you registered at the provider
       * @example agentidp
       */
      clientId: string;
      /**
       * @description False after an endpoint has moved to another origin without a `clientSecret`. No one can connect until one is set
       * @example true
       */
      hasClientSecret: boolean;
      /**
       * @description How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset
       * @example client_secret_basic
       * @enum {string}
       */
      tokenEndpointAuthMethod: "client_secret_basic" | "client_secret_post";
      /**
       * @description The provider's scopes that each person is asked for
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes: string[];
      /**
       * @description The agents that may get people's access tokens
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds: string[];
      /**
       * @description The address to register at the provider. Each provider has its own
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/providers/8d1c6e52-94af-4c03-b7e1-25a0f3d9c648/callback
       */
      redirectUri: string;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    ProviderChanges: {
      /**
       * @description A name to show to people, as on the connect page
       * @example Calendar
       */
      name?: string;
      /**
       * @description Where a person's browser is sent to consent. Parameters in its query are kept
       * @example https://calendar.example.com/authorize
       */
      authorizationEndpoint?: string;
      /**
       * @description Where codes and refresh tokens are sent
       * @example https://calendar.example.com/token
       */
      tokenEndpoint?: string;
      /**
       * @description Where the tokens of a disconnected account are revoked (RFC 7009). If it is null, they are only forgotten
       * @example https://calendar.example.com/revoke
       */
      revocationEndpoint?: string | null;
      /**
       * @description If it is set, the provider must send it as `iss` with each code (RFC 9207)
       * @example https://calendar.example.com
       */
      issuer?: string | null;
      /**
       * @description The id of the client that you registered at the provider
       * @example agentidp
       */
      clientId?: string;
      /**
       * @description That client's secret. It is never shown again
       * @example example-secret
       */
      clientSecret?: string;
      /**
       * @description How the secret is sent. The default is `client_secret_basic`, or `client_secret_post` with a preset
       * @example client_secret_basic
       * @enum {string}
       */
      tokenEndpointAuthMethod?: "client_secret_basic" | "client_secret_post";
      /**
       * @description The provider's scopes that each person is asked for
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes?: string[];
      /**
       * @description The agents that may get people's access tokens
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds?: string[];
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
    ConnectedAccount: {
      /**
       * Format: uuid
       * @description The id by which the account is disconnected
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      accountId: string;
      /**
       * Format: uuid
       * @description The id of the person whose account it is
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId: string;
      /**
       * Format: uuid
       * @description The provider's id
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      providerId: string;
      /**
       * @description The name that an admin gave the provider
       * @example Calendar
       */
      providerName: string;
      /**
       * @description What agents send as `resource`
       * @example https://calendar.example.com/api
       */
      identifier: string;
      /**
       * @description `needs_connecting` if the provider has ended it, or an admin has removed one of its scopes
       * @example connected
       * @enum {string}
       */
      status: "connected" | "needs_connecting";
      /**
       * @description The scopes that the provider gave
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes: string[];
      /**
       * @description The agents that the person agreed to, and that the provider still lists
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds: string[];
      /** @description The agents that have been given the access token, the most recent first */
      usedBy: {
        /**
         * Format: uuid
         * @description The agent's id
         * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        agentId: string;
        /**
         * @description The agent's name, if it has one
         * @example Scheduler
         */
        name: string | null;
        /**
         * @description The address under which the agent is registered
         * @example scheduler@example.com
         */
        email: string;
        /**
         * Format: date-time
         * @description When it last got the access token, to the minute
         * @example 2026-03-02T10:30:00.000Z
         */
        lastUsedAt: string;
      }[];
      /**
       * Format: date-time
       * @description When the person last connected it
       * @example 2026-03-02T09:30:00.000Z
       */
      connectedAt: string;
    };
    MyProvider: {
      /**
       * Format: uuid
       * @description The provider's id
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      providerId: string;
      /**
       * @description The name that an admin gave the provider
       * @example Calendar
       */
      name: string;
      /**
       * @description What agents send as `resource`
       * @example https://calendar.example.com/api
       */
      identifier: string;
      /**
       * @description The host to which the browser is sent
       * @example calendar.example.com
       */
      host: string;
      /**
       * @description The host that is sent the code and the refresh token
       * @example calendar.example.com
       */
      tokenHost: string;
      /**
       * @description The host that is sent the tokens when the account is disconnected. It is absent if none is
       * @example calendar.example.com
       */
      revocationHost?: string;
      /**
       * @description The provider's scopes that the person is asked for
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes: string[];
      /** @description The agents that may use the account once it is connected */
      agents: {
        /**
         * Format: uuid
         * @description The agent's id
         * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        agentId: string;
        /**
         * @description The agent's name, if it has one
         * @example Scheduler
         */
        name: string | null;
        /**
         * @description The address under which the agent is registered
         * @example scheduler@example.com
         */
        email: string;
      }[];
      /**
       * @description It changes whenever the endpoints, the scopes or the agents do
       * @example 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
       */
      version: string;
      /**
       * @description The page on which the person connects an account there
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/providers/8d1c6e52-94af-4c03-b7e1-25a0f3d9c648/connect?person=b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      connectUrl: string;
    };
    ConnectReview: {
      /**
       * @description The organization's name
       * @example Acme
       */
      organizationName: string;
      /** @description Who is signed in */
      person: {
        /**
         * Format: uuid
         * @description The person's id
         * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
         */
        personId: string;
        /**
         * @description The person's email address
         * @example dana@example.com
         */
        email: string;
        /**
         * @description The person's name, if it is known
         * @example Dana
         */
        name: string | null;
      };
      /** @description The provider, and the agents that may use the account */
      offer: components["schemas"]["ProviderOffer"];
      /**
       * @description Whether the person has an account there, which this would replace
       * @example false
       */
      isConnected: boolean;
    };
    ProviderOffer: {
      /**
       * Format: uuid
       * @description The provider's id
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      providerId: string;
      /**
       * @description The name that an admin gave the provider
       * @example Calendar
       */
      name: string;
      /**
       * @description What agents send as `resource`
       * @example https://calendar.example.com/api
       */
      identifier: string;
      /**
       * @description The host to which the browser is sent
       * @example calendar.example.com
       */
      host: string;
      /**
       * @description The host that is sent the code and the refresh token
       * @example calendar.example.com
       */
      tokenHost: string;
      /**
       * @description The host that is sent the tokens when the account is disconnected. It is absent if none is
       * @example calendar.example.com
       */
      revocationHost?: string;
      /**
       * @description The provider's scopes that the person is asked for
       * @example [
       *       "calendar.read"
       *     ]
       */
      scopes: string[];
      /** @description The agents that may use the account once it is connected */
      agents: {
        /**
         * Format: uuid
         * @description The agent's id
         * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        agentId: string;
        /**
         * @description The agent's name, if it has one
         * @example Scheduler
         */
        name: string | null;
        /**
         * @description The address under which the agent is registered
         * @example scheduler@example.com
         */
        email: string;
      }[];
      /**
       * @description It changes whenever the endpoints, the scopes or the agents do
       * @example 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
       */
      version: string;
    };
    ConnectRedirect: {
      /**
       * @description The authorization request
       * @example https://calendar.example.com/authorize?state=example
       */
      url: string;
    };
    NewDelegation: {
      /**
       * Format: uuid
       * @description The id of the agent that is to act for the caller
       * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
       */
      delegatee_id: string;
      /**
       * @description The scopes to hand on, separated by spaces. The caller must have each of them
       * @example agents:read
       */
      scope: string;
      /**
       * @description When the token is to expire, if before the caller's own does. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
       * @example 2036-01-31T12:00:00Z
       */
      expires_at?: string;
      /**
       * @description The identifier of the API that the token is for. The default is this one
       * @example https://files.example.com/mcp
       */
      resource?: string;
      /**
       * @description The thumbprint of the delegatee's DPoP key, to bind the token to. One of its registered keys makes the delegatee proven
       * @example example-thumbprint-of-43-base64url-letters0
       */
      dpop_jkt?: string;
    };
    IssuedDelegation: {
      /**
       * Format: uuid
       * @description The id of this link, which is the delegated token's `jti`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      chain_id: string;
      /**
       * @description Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      delegator_id: string;
      /**
       * Format: uuid
       * @description The id of the agent that acts with the token
       * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
       */
      delegatee_id: string;
      /**
       * @description The scopes that were handed on, separated by spaces
       * @example agents:read
       */
      scope: string;
      /**
       * Format: date-time
       * @description When the delegated token expires
       * @example 2026-03-02T10:30:00.000Z
       */
      expires_at: string;
      /**
       * @description Everyone from the first delegator to the delegatee
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90",
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      chain: string[];
      /**
       * @description Those in the chain that were named, and did not authenticate
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      unproven_actors?: string[];
      /**
       * @description The `chain_id` of the link above this one. It is null for the first link
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      parent_chain_id: string | null;
      /**
       * @description The identifiers of the APIs that the token is for. It is empty for this API
       * @example [
       *       "https://files.example.com/mcp"
       *     ]
       */
      resources: string[];
      /**
       * @description Whether the delegated token still works, has been revoked, or has expired
       * @example active
       * @enum {string}
       */
      status: "active" | "revoked" | "expired";
      /**
       * @description The access token to give to the delegatee. It is shown only this once
       * @example header.payload.signature
       */
      token: string;
    };
    DelegationVerdict:
      | {
          /**
           * Format: uuid
           * @description The id of this link, which is the delegated token's `jti`
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          chain_id: string;
          /**
           * @description Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          delegator_id: string;
          /**
           * Format: uuid
           * @description The id of the agent that acts with the token
           * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
           */
          delegatee_id: string;
          /**
           * @description The scopes that were handed on, separated by spaces
           * @example agents:read
           */
          scope: string;
          /**
           * Format: date-time
           * @description When the delegated token expires
           * @example 2026-03-02T10:30:00.000Z
           */
          expires_at: string;
          /**
           * @description Everyone from the first delegator to the delegatee
           * @example [
           *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90",
           *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
           *     ]
           */
          chain: string[];
          /**
           * @description Those in the chain that were named, and did not authenticate
           * @example [
           *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
           *     ]
           */
          unproven_actors?: string[];
          /**
           * @description The `chain_id` of the link above this one. It is null for the first link
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          parent_chain_id: string | null;
          /**
           * @description The identifiers of the APIs that the token is for. It is empty for this API
           * @example [
           *       "https://files.example.com/mcp"
           *     ]
           */
          resources: string[];
          /**
           * @description True: the token is live, and was delegated
           * @example true
           * @constant
           */
          valid: true;
        }
      | {
          /**
           * @description False: the token must not be accepted as a delegation
           * @example false
           * @constant
           */
          valid: false;
          /**
           * @description Why it is not valid. `not_delegated` is a token that has no `act`
           * @example revoked
           * @enum {string}
           */
          reason: "invalid" | "expired" | "revoked" | "not_delegated";
        };
    Delegation: {
      /**
       * Format: uuid
       * @description The id of this link, which is the delegated token's `jti`
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      chain_id: string;
      /**
       * @description Who made this link: an agent's id, `person:{id}` or `partner:{id}:{sub}`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      delegator_id: string;
      /**
       * Format: uuid
       * @description The id of the agent that acts with the token
       * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
       */
      delegatee_id: string;
      /**
       * @description The scopes that were handed on, separated by spaces
       * @example agents:read
       */
      scope: string;
      /**
       * Format: date-time
       * @description When the delegated token expires
       * @example 2026-03-02T10:30:00.000Z
       */
      expires_at: string;
      /**
       * @description Everyone from the first delegator to the delegatee
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90",
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      chain: string[];
      /**
       * @description Those in the chain that were named, and did not authenticate
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      unproven_actors?: string[];
      /**
       * @description The `chain_id` of the link above this one. It is null for the first link
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      parent_chain_id: string | null;
      /**
       * @description The identifiers of the APIs that the token is for. It is empty for this API
       * @example [
       *       "https://files.example.com/mcp"
       *     ]
       */
      resources: string[];
      /**
       * @description Whether the delegated token still works, has been revoked, or has expired
       * @example active
       * @enum {string}
       */
      status: "active" | "revoked" | "expired";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      created_at: string;
    };
    /**
     * @example {
     *       "name": "Example Partner",
     *       "issuer": "https://id.partner.example.com",
     *       "jwks_uri": "https://id.partner.example.com/jwks.json"
     *     }
     */
    NewPartner: {
      /**
       * @description A name for the partner, to show to people
       * @example Example Partner
       */
      name: string;
      /**
       * @description The URL of the partner's public keys. Give this or `jwks`
       * @example https://id.partner.example.com/jwks.json
       */
      jwks_uri?: string;
      /**
       * @description The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used
       * @example {
       *       "keys": [
       *         {
       *           "kty": "OKP",
       *           "crv": "Ed25519",
       *           "x": "the-public-key-in-base64url"
       *         }
       *       ]
       *     }
       */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description The values of `organization_id` to accept in its tokens. An empty list accepts all
       * @example [
       *       "partner-org"
       *     ]
       */
      allowed_organizations?: string[];
      /**
       * @description When the trust ends, or null for never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
       * @example 2036-01-31T12:00:00Z
       */
      expires_at?: string | null;
      /**
       * @description The audience that the partner's tokens must have, or null for any. Token exchange needs one
       * @example https://id.example.com
       */
      audience?: string | null;
      /**
       * @description The claim that must have the audience. The default is `aud`
       * @example aud
       * @enum {string}
       */
      audience_claim?: "aud" | "client_id";
      /**
       * @description The resource scopes that its tokens can be exchanged for
       * @example [
       *       "files:read"
       *     ]
       */
      allowed_scopes?: string[];
      /**
       * @description Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false
       * @example false
       */
      accepts_id_jag?: boolean;
      /**
       * @description The `iss` of the partner's tokens. It is never fetched
       * @example https://id.partner.example.com
       */
      issuer: string;
    };
    Partner: {
      /**
       * Format: uuid
       * @description The partner's id here. Its users are `partner:{id}:{sub}` in tokens and events
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      id: string;
      /**
       * @description A name for the partner, to show to people
       * @example Example Partner
       */
      name: string;
      /**
       * @description The `iss` of the partner's tokens. It is never fetched
       * @example https://id.partner.example.com
       */
      issuer: string;
      /**
       * @description The URL of the partner's public keys. It is empty where they are in `jwks`
       * @example https://id.partner.example.com/jwks.json
       */
      jwks_uri: string;
      /**
       * @description The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used
       * @example {
       *       "keys": [
       *         {
       *           "kty": "OKP",
       *           "crv": "Ed25519",
       *           "x": "the-public-key-in-base64url"
       *         }
       *       ]
       *     }
       */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description The claim that must have the audience. The default is `aud`
       * @example aud
       * @enum {string}
       */
      audience_claim?: "aud" | "client_id";
      /**
       * @description The values of `organization_id` to accept in its tokens. An empty list accepts all
       * @example [
       *       "partner-org"
       *     ]
       */
      allowed_organizations: string[];
      /**
       * @description The audience that the partner's tokens must have, or null for any. Token exchange needs one
       * @example https://id.example.com
       */
      audience: string | null;
      /**
       * @description The resource scopes that its tokens can be exchanged for
       * @example [
       *       "files:read"
       *     ]
       */
      allowed_scopes: string[];
      /**
       * @description Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false
       * @example false
       */
      accepts_id_jag?: boolean;
      /**
       * @description Its tokens are accepted only while it is `active`. It is `expired` once `expires_at` has passed
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended" | "expired";
      /**
       * @description When the trust ends. It is null if it never does
       * @example 2036-01-31T12:00:00Z
       */
      expires_at: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      created_at: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updated_at: string;
      /**
       * @description Why any of its keys are left out. It can be present only when keys have just been given or loaded
       * @example [
       *       "One key is left out"
       *     ]
       */
      warnings?: string[];
    };
    PartnerChanges: {
      /**
       * @description A name for the partner, to show to people
       * @example Example Partner
       */
      name?: string;
      /**
       * @description The URL of the partner's public keys. Give this or `jwks`
       * @example https://id.partner.example.com/jwks.json
       */
      jwks_uri?: string;
      /**
       * @description The partner's key set itself, where no URL can be reached. It is null if `jwks_uri` is used
       * @example {
       *       "keys": [
       *         {
       *           "kty": "OKP",
       *           "crv": "Ed25519",
       *           "x": "the-public-key-in-base64url"
       *         }
       *       ]
       *     }
       */
      jwks?: {
        [key: string]: unknown;
      } | null;
      /**
       * @description The values of `organization_id` to accept in its tokens. An empty list accepts all
       * @example [
       *       "partner-org"
       *     ]
       */
      allowed_organizations?: string[];
      /**
       * @description When the trust ends, or null for never. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
       * @example 2036-01-31T12:00:00Z
       */
      expires_at?: string | null;
      /**
       * @description The audience that the partner's tokens must have, or null for any. Token exchange needs one
       * @example https://id.example.com
       */
      audience?: string | null;
      /**
       * @description The claim that must have the audience. The default is `aud`
       * @example aud
       * @enum {string}
       */
      audience_claim?: "aud" | "client_id";
      /**
       * @description The resource scopes that its tokens can be exchanged for
       * @example [
       *       "files:read"
       *     ]
       */
      allowed_scopes?: string[];
      /**
       * @description Whether its ID-JAG assertions get clients a person's token, with no consent page. The default is false
       * @example false
       */
      accepts_id_jag?: boolean;
      /**
       * @description `suspended` refuses the partner's tokens until it is `active` again
       * @example suspended
       * @enum {string}
       */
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
      /**
       * @description Always true, since a token that fails gets a 401
       * @example true
       * @constant
       */
      valid: true;
      /**
       * @description The token's `iss`, which is a partner's
       * @example https://id.partner.example.com
       */
      issuer: string;
      /**
       * @description The token's `sub`: who it is about, in the partner's own terms
       * @example translator-7
       */
      subject: string;
      /**
       * @description The token's own `organization_id` claim. It is null if it has none
       * @example partner-org
       */
      organization_id: string | null;
      /**
       * Format: uuid
       * @description The id of the partner whose keys verified the token
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      partner_id: string;
      /**
       * @description All of the token's claims
       * @example {
       *       "iss": "https://id.partner.example.com",
       *       "sub": "translator-7",
       *       "exp": 1772447400
       *     }
       */
      claims: {
        [key: string]: unknown;
      };
    };
    DidDocument: {
      /**
       * @description The JSON-LD contexts that define the document's terms
       * @example [
       *       "https://www.w3.org/ns/did/v1",
       *       "https://w3id.org/security/suites/jws-2020/v1"
       *     ]
       */
      "@context": string[];
      /**
       * @description The DID that the document describes: an agent's, or this server's
       * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      id: string;
      /**
       * @description The DID of this server, which keeps the agent's document. It is absent in the server's own, and once deactivated
       * @example did:web:id.example.com
       */
      controller?: string;
      /** @description The public keys of the DID. An agent's own keys are listed only while it is active */
      verificationMethod?: {
        /**
         * @description The key's DID URL, which a signature names in `kid`
         * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#key-1
         */
        id: string;
        /**
         * @description Says that the key is given as a JSON Web Key
         * @example JsonWebKey2020
         * @constant
         */
        type: "JsonWebKey2020";
        /**
         * @description The DID that the key belongs to
         * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        controller: string;
        publicKeyJwk: components["schemas"]["Jwk"];
      }[];
      /**
       * @description The ids of the keys with which the agent can prove who it is
       * @example [
       *       "did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#key-1"
       *     ]
       */
      authentication?: string[];
      /**
       * @description The ids of the keys that sign statements for the DID, such as an A2A card
       * @example [
       *       "did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#key-1"
       *     ]
       */
      assertionMethod?: string[];
      /** @description Where to learn more. It is absent for an agent that has no A2A card and is not decommissioned */
      service?: {
        /**
         * @description The service's DID URL
         * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#agent-card
         */
        id: string;
        /**
         * @description What is there: `AgentCard`, `AgentStatus` or `OAuthAuthorizationServer`
         * @example AgentCard
         */
        type: string;
        /**
         * @description The URL at which the service answers
         * @example https://id.example.com/agents/3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90/agent-card.json
         */
        serviceEndpoint: string;
        /**
         * @description Present only in an `AgentStatus` service, where it is `decommissioned`
         * @example decommissioned
         */
        status?: string;
      }[];
      /** @description AgentIdP's own addition. It is present only for an agent that is public and active */
      agent?: {
        /**
         * @description The kind of work that the agent does. Rules for stored secrets can match it
         * @example summarizer
         */
        agentType: string;
        /**
         * @description The version of the agent's software, as a semantic version
         * @example 1.0.0
         */
        version: string;
        /**
         * @description The team or person that runs the agent, as free text
         * @example research-team
         */
        owner: string;
        /**
         * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
         * @example [
         *       "documents:summarize"
         *     ]
         */
        capabilities: string[];
      };
      /**
       * @description Present only if the agent is decommissioned
       * @example true
       * @constant
       */
      deactivated?: true;
    };
    DidResolution: {
      /** @description The agent's DID document, as its `did.json` has it */
      didDocument: components["schemas"]["DidDocument"];
      /** @description Facts about the document (DID Core §7.1.3) */
      didDocumentMetadata: {
        /**
         * Format: date-time
         * @description When the agent was registered, in whole seconds
         * @example 2026-03-02T09:30:00Z
         */
        created: string;
        /**
         * Format: date-time
         * @description When the agent last changed or its newest key was added, in whole seconds
         * @example 2026-03-02T10:30:00Z
         */
        updated: string;
        /**
         * @description Whether the agent is decommissioned
         * @example false
         */
        deactivated: boolean;
      };
      /** @description Facts about this resolution (DID Core §7.1.2) */
      didResolutionMetadata: {
        /**
         * @description The media type of the document
         * @example application/did+ld+json
         */
        contentType: string;
        /**
         * Format: date-time
         * @description When this answer was made, in whole seconds
         * @example 2026-03-02T10:30:00Z
         */
        retrieved: string;
      };
    };
    A2aCard: {
      /**
       * @description The agent's name, or one made from its type if it has none
       * @example Report summarizer
       */
      name: string;
      /**
       * @description The agent's description, or one made from its type and owner if it has none
       * @example Summarizes the weekly reports
       */
      description: string;
      /** @description How to call the agent. There is one entry */
      supportedInterfaces: {
        /**
         * @description The agent's `endpoint`
         * @example https://summarizer.example.com/a2a
         */
        url: string;
        /**
         * @description How A2A is carried to that URL. It is always `JSONRPC`
         * @example JSONRPC
         */
        protocolBinding: string;
        /**
         * @description The version of A2A that the card is for
         * @example 1.0
         */
        protocolVersion: string;
      }[];
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version: string;
      /** @description Which optional parts of A2A the card claims */
      capabilities: {
        /**
         * @description Whether the agent streams its answers. It is always false
         * @example false
         */
        streaming: boolean;
      };
      /**
       * @description The media types that the agent takes. It is always plain text
       * @example [
       *       "text/plain"
       *     ]
       */
      defaultInputModes: string[];
      /**
       * @description The media types that the agent answers in. It is always plain text
       * @example [
       *       "text/plain"
       *     ]
       */
      defaultOutputModes: string[];
      /** @description One for each of the agent's capabilities, or one for its type if it has none */
      skills: {
        /**
         * @description The capability or the type that the skill stands for
         * @example documents:summarize
         */
        id: string;
        /**
         * @description The same as `id`, since a capability has no other name
         * @example documents:summarize
         */
        name: string;
        /**
         * @description The same as `id`, since a capability has no description
         * @example documents:summarize
         */
        description: string;
        /**
         * @description The parts of `id` between its colons
         * @example [
         *       "documents",
         *       "summarize"
         *     ]
         */
        tags: string[];
      }[];
      /** @description A detached JWS over the RFC 8785 form of the card without this field */
      signatures: {
        /**
         * @description The JWS header in base64url, with the key's `kid` and `jku`
         * @example example-header
         */
        protected: string;
        /**
         * @description The signature by the key that this server holds for the agent, in base64url
         * @example example-signature
         */
        signature: string;
      }[];
    };
    AgentCard: {
      /**
       * @description The agent's decentralized identifier, which resolves to its public keys by did:web
       * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      did: string;
      /**
       * @description The agent's name, or its email if it has none
       * @example Report summarizer
       */
      name: string;
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       */
      agentType: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities: string[];
      /**
       * @description The team or person that runs the agent, as free text
       * @example research-team
       */
      owner: string;
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       */
      deploymentEnv: string;
      /**
       * @description The shared issuer of the server that keeps the agent
       * @example https://id.example.com
       */
      identityProvider: string;
      /**
       * Format: date-time
       * @description When the agent was registered
       * @example 2026-03-02T09:30:00.000Z
       */
      issuedAt: string;
    };
    Badges: {
      /** @description The agent's verifiable credentials, of which there is one */
      vcs: {
        /**
         * @description Says that `value` is a JWS
         * @example CREDENTIAL_ENVELOPE_TYPE_JOSE
         * @constant
         */
        envelopeType: "CREDENTIAL_ENVELOPE_TYPE_JOSE";
        /**
         * @description The signed badge, in compact form
         * @example header.payload.signature
         */
        value: string;
      }[];
    };
    RpcError: {
      /**
       * @description A gRPC status code, such as 3 for a bad request and 5 for not found
       * @example 5
       */
      code: number;
      /**
       * @description The cause in words, for people
       * @example No active, public agent has this id
       */
      message: string;
    };
    BadgeKeys: {
      /** @description What an AGNTCY verifier needs to check the agent's badges */
      resolverMetadata: {
        /**
         * @description The agent's id, which is also its `client_id`
         * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
         */
        id: string;
        /** @description The public keys that verify the badges */
        verificationMethod: {
          /**
           * @description The name by which `assertionMethod` refers to this key
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#example-key
           */
          id: string;
          publicKeyJwk: components["schemas"]["Jwk"];
        }[];
        /**
         * @description The ids of the keys that may sign a badge, which is all of them
         * @example [
         *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90#example-key"
         *     ]
         */
        assertionMethod: string[];
      };
    };
    MarketplaceEntry: {
      /**
       * Format: uuid
       * @description The agent's id, which is also its `client_id`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description The agent's decentralized identifier, which resolves to its public keys by did:web
       * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      did: string;
      /**
       * @description A name to show to people, if the agent has one
       * @example Report summarizer
       */
      name?: string;
      /**
       * @description What the agent is for, if that has been said
       * @example Summarizes the weekly reports
       */
      description?: string;
      /**
       * @description The kind of work that the agent does. Rules for stored secrets can match it
       * @example summarizer
       */
      agentType: string;
      /**
       * @description The version of the agent's software, as a semantic version
       * @example 1.0.0
       */
      version: string;
      /**
       * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities: string[];
      /**
       * @description The agent's publisher, as it describes itself. No one has verified it
       * @example research-team
       */
      owner: string;
      /**
       * @description The environment that the agent runs in. Rules for stored secrets can match it
       * @example production
       */
      deploymentEnv: string;
      /**
       * @description The http or https URL at which others call the agent, if any. Its A2A card needs one
       * @example https://summarizer.example.com/a2a
       */
      endpoint?: string;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
    };
    /**
     * @example {
     *       "title": "Orders database",
     *       "value": "example-secret"
     *     }
     */
    NewRecord: {
      /**
       * @description The name by which people and agents find the secret
       * @example Orders database
       */
      title: string;
      /**
       * @description The secret itself, for the built-in store. It is kept exactly as given
       * @example example-secret
       */
      value?: string;
      /**
       * @description For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null
       * @example databases/orders
       */
      vaultPath?: string;
      /**
       * @description For Keeper: the UID of the record there. An answer has it only once the record is linked
       * @example example-record-uid-000
       */
      keeperUid?: string;
      /**
       * @description Where the secret is kept. It is needed only with a title alone, to choose Keeper where there is Vault too
       * @example builtin
       * @enum {string}
       */
      store?: "builtin" | "vault" | "keeper";
    };
    SecretRecord: {
      /**
       * Format: uuid
       * @description The id by which agents request the secret, and rules name it
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      recordId: string;
      /**
       * @description The name by which people and agents find the secret
       * @example Orders database
       */
      title: string;
      /**
       * @description Where the value is kept: in this server (`builtin`), in Vault or in Keeper
       * @example builtin
       * @enum {string}
       */
      store: "builtin" | "vault" | "keeper";
      /**
       * @description For Vault: the secret's path inside the organization's folder. A record that is not linked to Vault has null
       * @example databases/orders
       */
      vaultPath: string | null;
      /**
       * @description For Keeper: the UID of the record there. An answer has it only once the record is linked
       * @example example-record-uid-000
       */
      keeperUid?: string;
      /**
       * @description `FRESH` if the last sync found it or it is built in, `STALE` if its store could not be asked since, `ORPHANED` if it is gone from there, and `UNKNOWN` if it is not linked or was never looked for
       * @example FRESH
       * @enum {string}
       */
      syncStatus: "UNKNOWN" | "FRESH" | "STALE" | "ORPHANED";
      /**
       * @description The secret's version in its store, as last seen. It is null if none is known
       * @example 3
       */
      vaultRevision: number | null;
      /**
       * @description When the record was last compared with its store. It is null if it has not been
       * @example 2026-03-02T09:30:00.000Z
       */
      syncedAt: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    RecordChanges: {
      /**
       * @description The name by which people and agents find the secret
       * @example Orders database
       */
      title?: string;
      /**
       * @description The secret itself, for the built-in store. It is kept exactly as given
       * @example example-secret
       */
      value?: string;
      vaultPath?: string | null;
      keeperUid?: string | null;
    };
    VaultSyncStatus: {
      /**
       * @description Whether the operator has connected this server to Vault
       * @example true
       */
      vaultConfigured: boolean;
      /**
       * @description Whether the organization has set up Keeper, whose syncs `GET /keeper` reports
       * @example false
       */
      keeperConfigured?: boolean;
      /**
       * @description Where the organization's secrets go in Vault, starting with the mount. It is null without Vault
       * @example secret/agentidp/organizations/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2/records/
       */
      folder: string | null;
      /**
       * @description How many seconds pass between scheduled syncs
       * @example 300
       */
      intervalSeconds: number;
      /**
       * @description When a sync was last tried. It is null if none has been
       * @example 2026-03-02T09:30:00.000Z
       */
      lastAttemptAt: string | null;
      /**
       * @description When a sync last succeeded. It is null if none has
       * @example 2026-03-02T09:30:00.000Z
       */
      lastSuccessAt: string | null;
      /**
       * @description Why the last sync failed. It is null if it did not
       * @example The store did not answer
       */
      lastError: string | null;
      /**
       * @description The titles of unlinked records that fit more than one way, and so stay unlinked
       * @example [
       *       "Orders database"
       *     ]
       */
      ambiguousTitles: string[];
      /**
       * @description How many records have each `syncStatus`. Vault's counts include the built-in records
       * @example {
       *       "UNKNOWN": 0,
       *       "FRESH": 12,
       *       "STALE": 0,
       *       "ORPHANED": 1
       *     }
       */
      counts: {
        [key: string]: number;
      };
    };
    KeeperSetting: {
      /**
       * @description The host of Keeper that the device's configuration names
       * @example keeper.example.com
       */
      hostname: string;
      /**
       * @description Where Commander answers. It is null if none is set up, and then there are no one-time shares
       * @example https://commander.example.com
       */
      commanderUrl: string | null;
      /**
       * @description How many one-time shares are in use, or not yet withdrawn
       * @example 2
       */
      openShares: number;
      /**
       * @description How many of the open shares Commander has failed to withdraw
       * @example 0
       */
      failingWithdrawals: number;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
      /**
       * @description How many seconds pass between scheduled syncs
       * @example 300
       */
      intervalSeconds: number;
      /**
       * @description When a sync was last tried. It is null if none has been
       * @example 2026-03-02T09:30:00.000Z
       */
      lastAttemptAt: string | null;
      /**
       * @description When a sync last succeeded. It is null if none has
       * @example 2026-03-02T09:30:00.000Z
       */
      lastSuccessAt: string | null;
      /**
       * @description Why the last sync failed. It is null if it did not
       * @example The store did not answer
       */
      lastError: string | null;
      /**
       * @description The titles of unlinked records that fit more than one way, and so stay unlinked
       * @example [
       *       "Orders database"
       *     ]
       */
      ambiguousTitles: string[];
      /**
       * @description How many records have each `syncStatus`. Vault's counts include the built-in records
       * @example {
       *       "UNKNOWN": 0,
       *       "FRESH": 12,
       *       "STALE": 0,
       *       "ORPHANED": 1
       *     }
       */
      counts: {
        [key: string]: number;
      };
    };
    KeeperChanges: {
      /**
       * @description A Secrets Manager device's configuration, as JSON or base64. It is required the first time
       * @example example-configuration
       */
      configuration?: string;
      /** @description The Keeper Commander that makes one-time shares. Null removes it, and ends the requests for them */
      commander?: {
        /**
         * @description Where Commander's service mode answers, without `/api/v1`
         * @example https://commander.example.com
         */
        url: string;
        /**
         * @description A key for that service, which must be allowed `one-time-share` and `sync-down`. It is never shown again
         * @example example-secret
         */
        apiKey: string;
      } | null;
    };
    AccessRules: {
      /** @description All of the organization's rules, in any order. If those that apply differ, or none does, an approver decides */
      rules: components["schemas"]["AccessRule"][];
    };
    AccessRule: {
      /**
       * @description A label by which people tell the rule from the others
       * @example Production, briefly
       */
      name: string;
      /**
       * @description What happens to a request that meets all of the rule's conditions. `review` leaves it to an approver
       * @example review
       * @enum {string}
       */
      effect: "approve" | "deny" | "review";
      /**
       * @description A condition: the request is for one of these records
       * @example [
       *       "8d1c6e52-94af-4c03-b7e1-25a0f3d9c648"
       *     ]
       */
      recordIds?: string[];
      /**
       * @description A condition: the agent is one of these
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      agentIds?: string[];
      /**
       * @description A condition: the agent has one of these types
       * @example [
       *       "summarizer"
       *     ]
       */
      agentTypes?: (
        "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom"
      )[];
      /**
       * @description A condition: the agent runs in one of these environments
       * @example [
       *       "production"
       *     ]
       */
      deploymentEnvs?: ("development" | "staging" | "production")[];
      /**
       * @description A condition: the agent has one of these owners
       * @example [
       *       "research-team"
       *     ]
       */
      owners?: string[];
      /**
       * @description A condition: the agent has at least one of these capabilities
       * @example [
       *       "documents:summarize"
       *     ]
       */
      capabilities?: string[];
      /**
       * @description A condition: the lease that is asked for is at least this many seconds
       * @example 60
       */
      minDurationSeconds?: number;
      /**
       * @description A condition: the lease that is asked for is at most this many seconds
       * @example 3600
       */
      maxDurationSeconds?: number;
    };
    NewAccessRequest: {
      /**
       * Format: uuid
       * @description The id of the record whose secret is asked for
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      recordId: string;
      /**
       * @description Why the agent needs the secret, for approvers and the audit log
       * @example Nightly export
       */
      reason: string;
      /**
       * @description How long a lease is asked for, in seconds
       * @example 600
       */
      durationSeconds: number;
      /**
       * @description `one_time_share` gives the URL of a Keeper one-time share in place of the value. The default is `value`
       * @example value
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
    };
    AccessRequestWithClaim: {
      /**
       * Format: uuid
       * @description The id by which the request is decided, redeemed, renewed and released
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      requestId: string;
      /**
       * Format: uuid
       * @description The id of the record whose secret is asked for
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      recordId: string;
      /**
       * Format: uuid
       * @description The id of the agent that asked
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description The agents that it acted for, if it asked with a delegated token. Otherwise it is empty
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      delegators: string[];
      /**
       * Format: uuid
       * @description The person on whose authority it was made, if any, who comes before the delegators
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId?: string;
      /**
       * @description Those among the delegators and the agent that were only named. One before them may be who is asking
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      unprovenActors?: string[];
      /**
       * @description Why the agent needs the secret, for approvers and the audit log
       * @example Nightly export
       */
      reason: string;
      /**
       * @description How long a lease is asked for, in seconds
       * @example 600
       */
      durationSeconds: number;
      /**
       * @description `one_time_share` if redeeming gives the URL of a Keeper share. It is absent if it gives the value
       * @example one_time_share
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
      /**
       * @description Where the request stands. `PENDING`, `REQUIRES_TRIAGE` and `RENEWAL_PENDING` wait for an approver, and `ISSUED` has a lease
       * @example ISSUED
       * @enum {string}
       */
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
      /**
       * @description Why it has that status, in words
       * @example Approved
       */
      statusReason: string;
      /**
       * @description Who decided: an agent's id, `person:{id}`, or `policy` for the rules. It is null until then
       * @example policy
       */
      decidedBy: string | null;
      /**
       * @description When issuing is tried again. It is null unless the request is `APPROVED`
       * @example 2026-03-02T10:30:00.000Z
       */
      nextAttemptAt: string | null;
      /**
       * @description When the secret was fetched. It is null until then
       * @example 2026-03-02T09:30:00.000Z
       */
      redeemedAt: string | null;
      /**
       * @description When the lease ends. It is null until the request is issued
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
      /**
       * @description What the agent must send to redeem the request. It is shown only this once
       * @example example-claim-token
       */
      claimToken: string;
    };
    AccessRequest: {
      /**
       * Format: uuid
       * @description The id by which the request is decided, redeemed, renewed and released
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      requestId: string;
      /**
       * Format: uuid
       * @description The id of the record whose secret is asked for
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      recordId: string;
      /**
       * Format: uuid
       * @description The id of the agent that asked
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * @description The agents that it acted for, if it asked with a delegated token. Otherwise it is empty
       * @example [
       *       "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026"
       *     ]
       */
      delegators: string[];
      /**
       * Format: uuid
       * @description The person on whose authority it was made, if any, who comes before the delegators
       * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
       */
      personId?: string;
      /**
       * @description Those among the delegators and the agent that were only named. One before them may be who is asking
       * @example [
       *       "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90"
       *     ]
       */
      unprovenActors?: string[];
      /**
       * @description Why the agent needs the secret, for approvers and the audit log
       * @example Nightly export
       */
      reason: string;
      /**
       * @description How long a lease is asked for, in seconds
       * @example 600
       */
      durationSeconds: number;
      /**
       * @description `one_time_share` if redeeming gives the URL of a Keeper share. It is absent if it gives the value
       * @example one_time_share
       * @enum {string}
       */
      delivery?: "value" | "one_time_share";
      /**
       * @description Where the request stands. `PENDING`, `REQUIRES_TRIAGE` and `RENEWAL_PENDING` wait for an approver, and `ISSUED` has a lease
       * @example ISSUED
       * @enum {string}
       */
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
      /**
       * @description Why it has that status, in words
       * @example Approved
       */
      statusReason: string;
      /**
       * @description Who decided: an agent's id, `person:{id}`, or `policy` for the rules. It is null until then
       * @example policy
       */
      decidedBy: string | null;
      /**
       * @description When issuing is tried again. It is null unless the request is `APPROVED`
       * @example 2026-03-02T10:30:00.000Z
       */
      nextAttemptAt: string | null;
      /**
       * @description When the secret was fetched. It is null until then
       * @example 2026-03-02T09:30:00.000Z
       */
      redeemedAt: string | null;
      /**
       * @description When the lease ends. It is null until the request is issued
       * @example 2026-03-02T10:30:00.000Z
       */
      expiresAt: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    AccessVerdict: {
      /**
       * @description Why it was so decided, which becomes `statusReason`. The default is "Approved" or "Denied"
       * @example Agreed with the data owner
       */
      reason?: string;
    };
    AccessRenewal: {
      /**
       * @description How long the lease is to last from the approval on, in seconds. The default is as before
       * @example 600
       */
      durationSeconds?: number;
      /**
       * @description Why the lease is needed for longer. The default is the earlier reason
       * @example The export is still running
       */
      reason?: string;
    };
    Claim: {
      /**
       * @description The `claimToken` that was given when the request was made
       * @example example-claim-token
       */
      claimToken: string;
    };
    SecretValue: {
      /**
       * @description The secret itself or, for a one-time share, its URL
       * @example example-secret
       */
      value: string;
    };
    AuditEvent: {
      /**
       * Format: uuid
       * @description The event's id, which its webhook deliveries name too
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      eventId: string;
      /**
       * @description The id of the agent that the event is about. It is null if it is about none
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string | null;
      /**
       * @description What happened, as `subject.verb`. New kinds may be added
       * @example token.issued
       */
      action: string;
      /**
       * @description Whether it succeeded, or failed or was refused
       * @example success
       * @enum {string}
       */
      outcome: "success" | "failure";
      /**
       * @description The address that the request came from. It is null if there was no request, or that is not known
       * @example 203.0.113.7
       */
      ipAddress: string | null;
      /**
       * @description The request's `User-Agent` header. It is null if there was none
       * @example curl/8.5.0
       */
      userAgent: string | null;
      /**
       * @description The details, which depend on `action`
       * @example {
       *       "jti": "8d1c6e52-94af-4c03-b7e1-25a0f3d9c648",
       *       "scope": "agents:read"
       *     }
       */
      metadata: {
        [key: string]: unknown;
      };
      /**
       * Format: date-time
       * @description When it happened
       * @example 2026-03-02T09:30:00.000Z
       */
      timestamp: string;
      /**
       * @description Who did it: an agent's id, `person:{id}`, `operator`, `stripe` or `system`. It is null if no one was identified
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      actorId: string | null;
      /**
       * @description The event's place in the organization's hash chain, counted from 1
       * @example 1201
       */
      sequence: number;
      /**
       * @description The `hash` of the event before. It is all zeros for the first
       * @example 0000000000000000000000000000000000000000000000000000000000000000
       */
      previousHash: string;
      /**
       * @description SHA-256, in hex, of `previousHash` followed by the RFC 8785 form of the other fields
       * @example 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
       */
      hash: string;
    };
    AuditVerification: {
      /**
       * @description Whether the chain is intact over the range that was checked
       * @example false
       */
      verified: boolean;
      /**
       * @description How many events were checked
       * @example 1200
       */
      checkedCount: number;
      /**
       * @description The first event that is wrong or out of place. It is null if the chain is intact, or its end is cut off
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      brokenAtEventId: string | null;
      /**
       * @description The sequence number at which the chain breaks. It is absent if the chain is intact
       * @example 1201
       */
      brokenAtSequence?: number;
      /**
       * @description How the chain is broken, in words. It is absent if the chain is intact
       * @example The event does not match its hash
       */
      reason?: string;
      /**
       * Format: date-time
       * @description The start of the range that was asked for. It is absent if none was given
       * @example 2026-03-02T09:30:00.000Z
       */
      fromDate?: string;
      /**
       * Format: date-time
       * @description The end of the range that was asked for. It is absent if none was given
       * @example 2026-03-02T10:30:00.000Z
       */
      toDate?: string;
    };
    AuditCheckpoint: {
      /**
       * Format: uuid
       * @description The id of the organization whose log this is
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organization_id: string;
      /**
       * @description The sequence number of the newest event
       * @example 1201
       */
      sequence: number;
      /**
       * @description The `hash` of that event, which depends on all before it
       * @example 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
       */
      hash: string;
      /**
       * @description A signed JWT of type `audit-checkpoint+jwt` with `organization_id`, `sequence` and `hash` as claims
       * @example header.payload.signature
       */
      checkpoint: string;
      /**
       * @description Where the key that verifies the checkpoint stays available, also after rotation
       * @example https://id.example.com/.well-known/audit-jwks.json
       */
      jwks_uri: string;
    };
    NewWebhook: {
      /**
       * @description A label by which people tell the subscription from the others
       * @example Security alerts
       */
      name: string;
      /**
       * @description Where each event is sent, as a signed POST
       * @example https://hooks.example.com/agentidp
       */
      url: string;
      /**
       * @description Which events to send: audit actions, families like `agent.*`, or `*` for all
       * @example [
       *       "agent.*"
       *     ]
       */
      events: string[];
      /**
       * @description Headers of your own to send with each delivery. They are never shown again. They replace all earlier ones, which a URL on another origin also drops
       * @example {
       *       "X-Api-Key": "example-secret"
       *     }
       */
      headers?: {
        [key: string]: string;
      };
    };
    WebhookWithSecret: {
      /**
       * Format: uuid
       * @description The subscription's id in this API's paths
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      id: string;
      /**
       * @description A label by which people tell the subscription from the others
       * @example Security alerts
       */
      name: string;
      /**
       * @description Where each event is sent, as a signed POST
       * @example https://hooks.example.com/agentidp
       */
      url: string;
      /**
       * @description Which events to send: audit actions, families like `agent.*`, or `*` for all
       * @example [
       *       "agent.*"
       *     ]
       */
      events: string[];
      /**
       * @description The names in `headers`. The values are never shown
       * @example [
       *       "X-Api-Key"
       *     ]
       */
      headerNames?: string[];
      /**
       * @description Whether events are being sent. It is false if the subscription was paused, or the server disabled it
       * @example true
       */
      active: boolean;
      /**
       * @description Why the server made it inactive. It is null if the server did not
       * @example Deliveries kept failing
       */
      disabledReason: string | null;
      /**
       * @description How many attempts have failed since one last got through
       * @example 0
       */
      failureCount?: number;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
      /**
       * @description The key with which the receiver checks `webhook-signature`. It is shown only this once
       * @example example-secret
       */
      secret: string;
    };
    Webhook: {
      /**
       * Format: uuid
       * @description The subscription's id in this API's paths
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      id: string;
      /**
       * @description A label by which people tell the subscription from the others
       * @example Security alerts
       */
      name: string;
      /**
       * @description Where each event is sent, as a signed POST
       * @example https://hooks.example.com/agentidp
       */
      url: string;
      /**
       * @description Which events to send: audit actions, families like `agent.*`, or `*` for all
       * @example [
       *       "agent.*"
       *     ]
       */
      events: string[];
      /**
       * @description The names in `headers`. The values are never shown
       * @example [
       *       "X-Api-Key"
       *     ]
       */
      headerNames?: string[];
      /**
       * @description Whether events are being sent. It is false if the subscription was paused, or the server disabled it
       * @example true
       */
      active: boolean;
      /**
       * @description Why the server made it inactive. It is null if the server did not
       * @example Deliveries kept failing
       */
      disabledReason: string | null;
      /**
       * @description How many attempts have failed since one last got through
       * @example 0
       */
      failureCount?: number;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
    };
    WebhookChanges: {
      /**
       * @description A label by which people tell the subscription from the others
       * @example Security alerts
       */
      name?: string;
      /**
       * @description Where each event is sent, as a signed POST
       * @example https://hooks.example.com/agentidp
       */
      url?: string;
      /**
       * @description Which events to send: audit actions, families like `agent.*`, or `*` for all
       * @example [
       *       "agent.*"
       *     ]
       */
      events?: string[];
      /**
       * @description Headers of your own to send with each delivery. They are never shown again. They replace all earlier ones, which a URL on another origin also drops
       * @example {
       *       "X-Api-Key": "example-secret"
       *     }
       */
      headers?: {
        [key: string]: string;
      };
      /**
       * @description False pauses the subscription. True resumes it, also after the server disabled it
       * @example true
       */
      active?: boolean;
    };
    WebhookDelivery: {
      /**
       * Format: uuid
       * @description The delivery's id. It is the `webhook-id` header, the same on every attempt
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      id: string;
      /**
       * @description The id of the audit event that is sent. It is null for a test message
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      eventId: string | null;
      /**
       * @description The event's action, or `webhook.test`
       * @example agent.suspended
       */
      eventType: string;
      /**
       * @description How far the delivery is. One that has `failed` will be tried again, and a `dead_letter` only if you ask
       * @example delivered
       * @enum {string}
       */
      status: "pending" | "delivered" | "failed" | "dead_letter";
      /**
       * @description How many times it has been tried
       * @example 1
       */
      attempts: number;
      /**
       * @description The HTTP status of the receiver's last answer. It is null if the last attempt got none, or there has been none
       * @example 200
       */
      lastStatusCode: number | null;
      /**
       * @description Why the last attempt failed. It is null if it did not
       * @example The receiver answered 500
       */
      lastError: string | null;
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * Format: date-time
       * @description When it was last changed, in UTC
       * @example 2026-03-02T10:30:00.000Z
       */
      updatedAt: string;
      /**
       * @description When it is tried next. It is null if no attempt is due
       * @example 2026-03-02T10:30:00.000Z
       */
      nextAttemptAt: string | null;
      /**
       * @description The JSON body that is sent
       * @example {
       *       "type": "agent.suspended",
       *       "timestamp": "2026-03-02T09:30:00.000Z"
       *     }
       */
      payload?: {
        [key: string]: unknown;
      };
    };
    ComplianceReport: {
      /**
       * Format: date-time
       * @description When the checks ran, which can be up to 5 minutes ago
       * @example 2026-03-02T09:30:00.000Z
       */
      generated_at: string;
      /**
       * Format: uuid
       * @description The id of the organization that was checked
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      tenant_id: string;
      /**
       * @description The version of this report's format, which is AgentIdP's own
       * @example 1.0
       * @constant
       */
      agntcy_schema_version: "1.0";
      /**
       * @description The worst status among the sections
       * @example pass
       * @enum {string}
       */
      overall_status: "pass" | "warn" | "fail";
      /** @description One for each check */
      sections: {
        /**
         * @description What was checked: `agent-identity` or `audit-trail`
         * @example audit-trail
         */
        name: string;
        /**
         * @description The check's result. `warn` is a credential that expires within 7 days, or a log too long to check
         * @example pass
         * @enum {string}
         */
        status: "pass" | "warn" | "fail";
        /**
         * @description What the check found, in words
         * @example The chain is intact. Events checked: 1200.
         */
        details: string;
      }[];
      /**
       * @description Whether this is a copy of an earlier report
       * @example false
       */
      from_cache: boolean;
    };
    Controls: {
      /** @description The checks that the server runs on itself */
      controls: {
        /**
         * @description The short, stable code of the control
         * @example CC6.1
         */
        id: string;
        /**
         * @description What the control checks
         * @example Encryption at Rest
         */
        name: string;
        /**
         * @description The result of its last run, or `unknown` if there is none to go by
         * @example passing
         * @enum {string}
         */
        status: "passing" | "unknown" | "failing";
        /**
         * @description When the control last ran. It is null if it never has
         * @example 2026-03-02T09:30:00.000Z
         */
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
       * @description One of pending_approvals, pending_requests, pending_renewals, requests_in_triage, disabled_webhooks, failed_logins, expiring_credentials. More may be added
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
      /**
       * @description The organization's plan, which sets its limits
       * @example pro
       * @enum {string}
       */
      tier: "free" | "pro" | "enterprise";
      /** @description The limits in force: the tier's, with any overrides by the operator */
      limits: components["schemas"]["Limits"];
      /** @description How much of its limits the organization has used */
      usage: {
        /**
         * @description API calls since midnight UTC, as counted toward `maxCallsPerDay`
         * @example 310
         */
        callsToday: number;
        /**
         * @description Tokens issued since midnight UTC, as counted toward `maxTokensPerDay`
         * @example 140
         */
        tokensToday: number;
        /**
         * @description How many agents there are, not counting decommissioned ones
         * @example 12
         */
        agentCount: number;
      };
      /**
       * Format: date-time
       * @description When the daily counts start again, which is the next midnight UTC
       * @example 2026-03-03T00:00:00.000Z
       */
      resetAt: string;
    };
    /** @description Null means no limit */
    Limits: {
      /**
       * @description The most agents, not counting decommissioned ones. Null means no limit
       * @example 100
       */
      maxAgents: number | null;
      /**
       * @description The most API calls in a day (UTC), not counting token requests. Null means no limit
       * @example 1000
       */
      maxCallsPerDay: number | null;
      /**
       * @description The most tokens issued in a day (UTC). Null means no limit
       * @example 5000
       */
      maxTokensPerDay: number | null;
      /**
       * @description The most tokens for any one agent in a month (UTC). Null means no limit
       * @example 10000
       */
      maxTokensPerAgentPerMonth: number | null;
      /**
       * @description The most webhook subscriptions. Null means no limit
       * @example 10
       */
      maxWebhooks: number | null;
      /**
       * @description How many days audit events are kept. Null keeps them for good
       * @example 90
       */
      retentionDays: number | null;
      /**
       * @description The most requests in a minute from any one agent. Null means no limit
       * @example 100
       */
      requestsPerMinute: number | null;
    };
    Checkout: {
      /**
       * @description The page at Stripe to send the payer to
       * @example https://checkout.example.com/pay
       */
      checkoutUrl: string;
    };
    BillingStatus: {
      /**
       * Format: uuid
       * @description The organization's id, which its tokens have as `organization_id`
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      tenantId: string;
      /**
       * @description The state of the subscription. It is `free` if none was ever paid, and `past_due` if a payment is late
       * @example active
       * @enum {string}
       */
      status: "free" | "active" | "past_due" | "canceled";
      /**
       * @description When the present billing period ends. It is null if there is none
       * @example 2036-01-31T12:00:00Z
       */
      currentPeriodEnd: string | null;
      /**
       * @description The subscription's id at Stripe. It is null if there is none
       * @example sub_example
       */
      stripeSubscriptionId: string | null;
    };
    NewOrganization: {
      /**
       * @description The organization's name, as people see it when they sign in
       * @example Example Corp
       */
      name: string;
      /**
       * @description The organization's plan, which sets its limits
       * @default free
       * @example pro
       * @enum {string}
       */
      tier?: "free" | "pro" | "enterprise";
      /**
       * @description Limits that replace the tier's. One that is left out stays the tier's
       * @default {}
       */
      limits?: components["schemas"]["LimitOverrides"];
      /** @description The first person, who is an admin. Without one, the organization has only its admin agent */
      person?: components["schemas"]["FirstPerson"];
      /**
       * @description The region in which Cloudflare should keep the organization's Durable Object. By default Cloudflare chooses
       * @example weur
       * @enum {string}
       */
      locationHint?: "wnam" | "enam" | "sam" | "weur" | "eeur" | "apac" | "oc" | "afr" | "me";
    };
    /** @description These replace the tier's */
    LimitOverrides: {
      /**
       * @description The most agents, not counting decommissioned ones. Null means no limit
       * @example 100
       */
      maxAgents?: number | null;
      /**
       * @description The most API calls in a day (UTC), not counting token requests. Null means no limit
       * @example 1000
       */
      maxCallsPerDay?: number | null;
      /**
       * @description The most tokens issued in a day (UTC). Null means no limit
       * @example 5000
       */
      maxTokensPerDay?: number | null;
      /**
       * @description The most tokens for any one agent in a month (UTC). Null means no limit
       * @example 10000
       */
      maxTokensPerAgentPerMonth?: number | null;
      /**
       * @description The most webhook subscriptions. Null means no limit
       * @example 10
       */
      maxWebhooks?: number | null;
      /**
       * @description How many days audit events are kept. Null keeps them for good
       * @example 90
       */
      retentionDays?: number | null;
      /**
       * @description The most requests in a minute from any one agent. Null means no limit
       * @example 100
       */
      requestsPerMinute?: number | null;
    };
    FoundedOrganization: {
      /**
       * Format: uuid
       * @description The organization's id, which its tokens have as `organization_id`
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organizationId: string;
      /**
       * @description The organization's name, as people see it when they sign in
       * @example Example Corp
       */
      name: string;
      /**
       * @description The organization's plan, which sets its limits
       * @example pro
       * @enum {string}
       */
      tier: "free" | "pro" | "enterprise";
      /**
       * @description The organization's own issuer, at which people and their clients log in
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      issuer?: string;
      /** @description The limits in force: the tier's, with any overrides by the operator */
      limits: components["schemas"]["Limits"];
      /**
       * @description Suspending an organization ends its tokens, and it gets no more until it is `active` again
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /** @description The organization's first admin agent, with its secret */
      admin: components["schemas"]["Admin"];
      /** @description The first person, with their sign-in link. It is absent if none was named */
      person?: components["schemas"]["InvitedPerson"];
    };
    Admin: {
      /**
       * Format: uuid
       * @description The id of the new admin agent
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      agentId: string;
      /**
       * Format: uuid
       * @description The id by which its secret is rotated or revoked
       * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
       */
      credentialId: string;
      /**
       * Format: uuid
       * @description What to send as `client_id`. It is the same as `agentId`
       * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
       */
      clientId: string;
      /**
       * @description What to send as `client_secret`. It is shown only this once
       * @example example-secret
       */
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
      /**
       * Format: uuid
       * @description The organization's id, which its tokens have as `organization_id`
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organizationId: string;
      /**
       * @description The organization's name, as people see it when they sign in
       * @example Example Corp
       */
      name: string;
      /**
       * @description The organization's plan, which sets its limits
       * @example pro
       * @enum {string}
       */
      tier: "free" | "pro" | "enterprise";
      /**
       * @description The organization's own issuer, at which people and their clients log in
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      issuer?: string;
      /** @description The limits in force: the tier's, with any overrides by the operator */
      limits: components["schemas"]["Limits"];
      /**
       * @description Suspending an organization ends its tokens, and it gets no more until it is `active` again
       * @example active
       * @enum {string}
       */
      status: "active" | "suspended";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
    };
    OwnOrganization: {
      /**
       * Format: uuid
       * @description The organization's id, which its tokens have as `organization_id`
       * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      organizationId: string;
      /**
       * @description The organization's name, as people see it when they sign in
       * @example Example Corp
       */
      name: string;
      /**
       * @description The organization's plan, which sets its limits
       * @example pro
       * @enum {string}
       */
      tier: "free" | "pro" | "enterprise";
      /**
       * @description The organization's own issuer, at which people and their clients log in
       * @example https://id.example.com/o/3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
       */
      issuer: string;
    };
    OrganizationChanges: {
      /**
       * @description The organization's name, as people see it when they sign in
       * @example Example Corp
       */
      name?: string;
      /**
       * @description The organization's plan, which sets its limits
       * @example pro
       * @enum {string}
       */
      tier?: "free" | "pro" | "enterprise";
      /** @description Limits that replace the tier's. They are added to the earlier overrides, and null drops them all */
      limits?: components["schemas"]["LimitOverrides"] | null;
      /**
       * @description Suspending an organization ends its tokens, and it gets no more until it is `active` again
       * @example active
       * @enum {string}
       */
      status?: "active" | "suspended";
    };
    SigningKey: {
      /**
       * @description The key's id, as in the header of what it signs
       * @example example-key
       */
      kid: string;
      /**
       * @description The JWS algorithm that the key signs with
       * @example ES256
       * @enum {string}
       */
      algorithm: "RS256" | "ES256" | "EdDSA";
      /**
       * @description `next` is published and does not sign yet, `active` signs, `retired` signs no more, and `deleted` is not trusted
       * @example active
       * @enum {string}
       */
      status: "next" | "active" | "retired" | "deleted";
      /**
       * Format: date-time
       * @description When it was created, in UTC
       * @example 2026-03-02T09:30:00.000Z
       */
      createdAt: string;
      /**
       * @description When it began, or is due to begin, signing. It is null if that is not yet set
       * @example 2026-03-02T09:30:00.000Z
       */
      activatesAt: string | null;
      /**
       * @description When it stopped signing. It is null until then
       * @example 2026-03-02T10:30:00.000Z
       */
      retiredAt: string | null;
      /**
       * @description Advice, present only for a key that `JWT_PRIVATE_KEY` replaced while it is still trusted
       * @example This key is still trusted
       */
      warning?: string;
    };
    Health: {
      /**
       * @description The worst status among the services
       * @example healthy
       * @enum {string}
       */
      status: "healthy" | "degraded" | "unreachable";
      /** @description Each dependency by its name, such as `database`, `durableObjects` and `policy` */
      services: {
        [key: string]: {
          /**
           * @description `degraded` if the check took over 1 second, and `unreachable` if it failed or took over 2
           * @example healthy
           * @enum {string}
           */
          status: "healthy" | "degraded" | "unreachable";
          /**
           * @description How long the check took, in milliseconds
           * @example 12
           */
          latencyMs: number;
          /**
           * @description What is wrong, or a remark. It is absent if there is nothing to say
           * @example Slower than 1 s
           */
          message?: string;
        };
      };
    };
    Operations: {
      requestToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description How the token is earned: `client_credentials`, or another of the issuer's `grant_types_supported`
           * @example client_credentials
           */
          grant_type: string;
          /**
           * @description The scopes to grant, separated by spaces. The default is all that the agent may have. `openid` adds an ID token
           * @example agents:read
           */
          scope?: string;
          /**
           * @description The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one
           * @example [
           *       "https://files.example.com/mcp"
           *     ]
           */
          resource?: string[];
          /**
           * @description Another name for `resource`. The two lists are joined
           * @example [
           *       "https://files.example.com/mcp"
           *     ]
           */
          audience?: string[];
          /**
           * @description For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG
           * @example header.payload.signature
           */
          assertion?: string;
          /**
           * @description For authorization_code, at an organization's own issuer: the code that the redirect brought
           * @example example-code
           */
          code?: string;
          /**
           * @description For authorization_code: the PKCE secret whose hash was sent as `code_challenge`
           * @example example-verifier-of-at-least-43-characters-0
           */
          code_verifier?: string;
          /**
           * @description For authorization_code: the redirect URI that the code was sent to
           * @example https://app.example.com/callback
           */
          redirect_uri?: string;
          /**
           * @description For refresh_token, at an organization's own issuer: the newest refresh token that the client was given
           * @example example-refresh-token
           */
          refresh_token?: string;
          /**
           * @description For CIBA, at an organization's own issuer: what its backchannel endpoint gave
           * @example example-secret
           */
          auth_req_id?: string;
          /**
           * @description For token exchange: the token of the party that the client is to act for
           * @example header.payload.signature
           */
          subject_token?: string;
          /**
           * @description For token exchange: what kind of token `subject_token` is (RFC 8693 §3)
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          subject_token_type?: string;
          /**
           * @description For token exchange. It is not needed, since the client is the actor. If given, it must be the client's own
           * @example header.payload.signature
           */
          actor_token?: string;
          /**
           * @description What kind of token `actor_token` is. Send it only with that
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          actor_token_type?: string;
          /**
           * @description For token exchange: the kind of token to issue. The default is an access token
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          requested_token_type?: string;
          /**
           * @description `RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter
           * @example RS256
           */
          id_token_signed_response_alg?: string;
        };
        result: components["schemas"]["TokenResponse"];
      };
      requestOrganizationToken: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description How the token is earned: `client_credentials`, or another of the issuer's `grant_types_supported`
           * @example client_credentials
           */
          grant_type: string;
          /**
           * @description The scopes to grant, separated by spaces. The default is all that the agent may have. `openid` adds an ID token
           * @example agents:read
           */
          scope?: string;
          /**
           * @description The identifier of each API that the token is for, up to 10 (RFC 8707). The default is this one
           * @example [
           *       "https://files.example.com/mcp"
           *     ]
           */
          resource?: string[];
          /**
           * @description Another name for `resource`. The two lists are joined
           * @example [
           *       "https://files.example.com/mcp"
           *     ]
           */
          audience?: string[];
          /**
           * @description For jwt-bearer: a workload's token, which must match one of the agent's trust rules, or a partner's ID-JAG
           * @example header.payload.signature
           */
          assertion?: string;
          /**
           * @description For authorization_code, at an organization's own issuer: the code that the redirect brought
           * @example example-code
           */
          code?: string;
          /**
           * @description For authorization_code: the PKCE secret whose hash was sent as `code_challenge`
           * @example example-verifier-of-at-least-43-characters-0
           */
          code_verifier?: string;
          /**
           * @description For authorization_code: the redirect URI that the code was sent to
           * @example https://app.example.com/callback
           */
          redirect_uri?: string;
          /**
           * @description For refresh_token, at an organization's own issuer: the newest refresh token that the client was given
           * @example example-refresh-token
           */
          refresh_token?: string;
          /**
           * @description For CIBA, at an organization's own issuer: what its backchannel endpoint gave
           * @example example-secret
           */
          auth_req_id?: string;
          /**
           * @description For token exchange: the token of the party that the client is to act for
           * @example header.payload.signature
           */
          subject_token?: string;
          /**
           * @description For token exchange: what kind of token `subject_token` is (RFC 8693 §3)
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          subject_token_type?: string;
          /**
           * @description For token exchange. It is not needed, since the client is the actor. If given, it must be the client's own
           * @example header.payload.signature
           */
          actor_token?: string;
          /**
           * @description What kind of token `actor_token` is. Send it only with that
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          actor_token_type?: string;
          /**
           * @description For token exchange: the kind of token to issue. The default is an access token
           * @example urn:ietf:params:oauth:token-type:access_token
           */
          requested_token_type?: string;
          /**
           * @description `RS256` gets an ID token with that algorithm, whichever one signs access tokens. Any other value gets the latter
           * @example RS256
           */
          id_token_signed_response_alg?: string;
        };
        result: components["schemas"]["TokenResponse"];
      };
      introspectToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description The token that the request is about, without `Bearer`
           * @example header.payload.signature
           */
          token: string;
          /**
           * @description Ignored: a token's form says what it is
           * @example access_token
           */
          token_type_hint?: string;
        };
        result: components["schemas"]["Introspection"];
      };
      spendToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description The token that the request is about, without `Bearer`
           * @example header.payload.signature
           */
          token: string;
          /**
           * @description Ignored: a token's form says what it is
           * @example access_token
           */
          token_type_hint?: string;
        };
        result: components["schemas"]["Introspection"];
      };
      revokeToken: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description The token that the request is about, without `Bearer`
           * @example header.payload.signature
           */
          token: string;
          /**
           * @description Ignored: a token's form says what it is
           * @example access_token
           */
          token_type_hint?: string;
        };
        result: null;
      };
      readRevocations: {
        path: Record<string, never>;
        query: {
          /**
           * @description The `cursor` of the last answer. 0 reads from the start
           * @default 0
           * @example 0
           */
          after?: string;
          /**
           * @description How many seconds to hold the call while there is no news
           * @default 0
           * @example 20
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
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ServerMetadata"];
      };
      getOrganizationOpenIdConfiguration: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the agents with exactly this owner
           * @example research-team
           */
          owner?: string;
          /**
           * Format: uuid
           * @description Only the agents that this person answers for
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          sponsorId?: string;
          /**
           * @description Only the agents of this type
           * @example summarizer
           * @enum {string}
           */
          agentType?:
            "screener" | "classifier" | "orchestrator" | "extractor" | "summarizer" | "router" | "monitor" | "custom";
          /**
           * @description Only the agents in this state
           * @example active
           * @enum {string}
           */
          status?: "active" | "suspended" | "decommissioned";
          /**
           * @description Only the agents in this environment
           * @example production
           * @enum {string}
           */
          deploymentEnv?: "development" | "staging" | "production";
          /**
           * @description Text to find in the id, email, name, description, owner or capabilities
           * @example summar
           */
          q?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Agent"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getAgent: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Agent"];
      };
      updateAgent: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AgentChanges"];
        result: components["schemas"]["Agent"];
      };
      decommissionAgent: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      revokeAgentTokens: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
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
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["NewCredential"];
        result: components["schemas"]["CredentialWithSecret"];
      };
      listCredentials: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the credentials in this state
           * @example active
           * @enum {string}
           */
          status?: "active" | "revoked";
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Credential"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      listExpiringCredentials: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the credentials that expire before this. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
           * @example 2036-01-31T12:00:00Z
           */
          expiresBefore: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Credential"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      rotateCredential: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of one of the agent's credentials
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          credentialId: string;
        };
        query: {
          /**
           * @description Whether to end all of the agent's live tokens too. The default is false
           * @example true
           */
          revokeTokens?: boolean;
        };
        body: components["schemas"]["Rotation"];
        result: components["schemas"]["CredentialWithSecret"];
      };
      revokeCredential: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of one of the agent's credentials
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          credentialId: string;
        };
        query: {
          /**
           * @description Whether to end all of the agent's live tokens too. The default is false
           * @example true
           */
          revokeTokens?: boolean;
        };
        body: null;
        result: null;
      };
      addAgentKey: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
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
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["AgentKey"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      removeAgentKey: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of one of the agent's keys
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          keyId: string;
        };
        query: {
          /**
           * @description Whether to end all of the agent's live tokens too. The default is false
           * @example true
           */
          revokeTokens?: boolean;
        };
        body: null;
        result: null;
      };
      addTrustRule: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["NewTrustRule"];
        result: components["schemas"]["TrustRule"];
      };
      listTrustRules: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["TrustRule"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      checkTrustRules: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The JWT that the workload's platform gave it
           * @example header.payload.signature
           */
          token: string;
        };
        result: components["schemas"]["TrustRuleCheck"];
      };
      removeTrustRule: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of the trust rule
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          ruleId: string;
        };
        query: {
          /**
           * @description Whether to end all of the agent's live tokens too. The default is false
           * @example true
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the people in this state
           * @example active
           * @enum {string}
           */
          status?: "active" | "suspended";
          /**
           * @description Only the people with this role
           * @example admin
           * @enum {string}
           */
          role?: "member" | "auditor" | "approver" | "admin";
          /**
           * @description Only the person with this whole address, in any case
           * @example ada@example.com
           */
          email?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Person"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      listPersonNames: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["PersonName"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getPerson: {
        path: {
          /**
           * Format: uuid
           * @description The id of the person
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Person"];
      };
      updatePerson: {
        path: {
          /**
           * Format: uuid
           * @description The id of the person
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["PersonChanges"];
        result: components["schemas"]["Person"];
      };
      removePerson: {
        path: {
          /**
           * Format: uuid
           * @description The id of the person
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      createSignInLink: {
        path: {
          /**
           * Format: uuid
           * @description The id of the person
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SignInLink"];
      };
      createAdminSignInLink: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["FirstPerson"];
        result: components["schemas"]["SignInLink"];
      };
      getSignInOptions: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description What follows the `#` in a sign-in link
           * @example example-link-secret
           */
          link?: string;
        };
        result: components["schemas"]["SignInOptions"];
      };
      signInByLink: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description What follows the `#` in a sign-in link
           * @example example-link-secret
           */
          link: string;
        };
        result: components["schemas"]["SignedIn"];
      };
      beginPasskeySignIn: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["PasskeyChallenge"];
      };
      signInByPasskey: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The `state` that came with the passkey challenge
           * @example example-state
           */
          state: string;
          /** @description What `navigator.credentials.get()` gave, as its `toJSON()` has it */
          credential: components["schemas"]["PasskeyCredential"];
        };
        result: components["schemas"]["SignedIn"];
      };
      requestSessionToken: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SessionToken"];
      };
      signOut: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Session"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      endOwnSession: {
        path: {
          /**
           * Format: uuid
           * @description The id of the session
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listOwnPasskeys: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Passkey"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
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
          /**
           * Format: uuid
           * @description The id of the passkey
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description What follows the `#` in a sign-in link
           * @example example-link-secret
           */
          link?: string;
          /**
           * @description Whether to bind the person of this session to whoever signs in at the provider. The default is false
           * @example false
           */
          bind?: boolean;
        };
        result: components["schemas"]["CompanySignIn"];
      };
      finishCompanySignIn: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * @description The provider's id, as it is in the SSO setting's `redirectUri`
           * @example example-provider
           */
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The query string of the URL that the provider sent the browser to
           * @example code=example-code&state=example-state
           */
          query: string;
        };
        result: components["schemas"]["SignedIn"];
      };
      receiveProviderLogout: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * @description The provider's id, as it is in the SSO setting's `redirectUri`
           * @example example-provider
           */
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The provider's signed logout token, which names a person by `sub` or a session by `sid`
           * @example header.payload.signature
           */
          logout_token: string;
        };
        result: null;
      };
      registerClient: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        /**
         * @description The client's metadata (RFC 7591 §2). Only `redirect_uris` is required
         * @example {
         *       "client_name": "Example App",
         *       "redirect_uris": [
         *         "https://app.example.com/callback"
         *       ]
         *     }
         */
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
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The query string of the URL that the client sent the browser to
           * @example response_type=code&client_id=example-client&scope=openid
           */
          query: string;
        };
        result: components["schemas"]["AuthorizationStep"];
      };
      decideAuthorization: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The `state` of the consent step that is being answered
           * @example example-state
           */
          state: string;
          /**
           * @description True gives the client a code, and false tells it `access_denied`
           * @example true
           */
          allow: boolean;
        };
        result: components["schemas"]["AuthorizationRedirect"];
      };
      listGrants: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * Format: uuid
           * @description Only this person's grants. Anyone but an admin may name only themselves
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          personId?: string;
          /**
           * @description Only the grants to the client with this `client_id`
           * @example https://app.example.com/client.json
           */
          clientId?: string;
          /**
           * @description Only the grants for the API with this identifier
           * @example https://files.example.com/mcp
           */
          resource?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Grant"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      revokeGrant: {
        path: {
          /**
           * Format: uuid
           * @description The id of the grant
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      requestApproval: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The id of the agent or the client. With Basic authentication it goes in that header instead
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          client_id?: string;
          /**
           * @description For client_secret_post: the client's secret, in place of Basic authentication
           * @example example-secret
           */
          client_secret?: string;
          /**
           * @description Says that `client_assertion` is a JWT (RFC 7523 §2.2). Send it only with that
           * @example urn:ietf:params:oauth:client-assertion-type:jwt-bearer
           */
          client_assertion_type?: string;
          /**
           * @description For private_key_jwt: a JWT, used once. Or a workload's token that matches a trust rule
           * @example header.payload.signature
           */
          client_assertion?: string;
          /**
           * @description The id or the email of the person who is to decide. It is required
           * @example finance@example.com
           */
          login_hint?: string;
          /**
           * @description Separated by spaces. The agent and the person must both have them. `openid` adds an ID token
           * @example payments:write
           */
          scope?: string;
          /**
           * @description The API that the token is for. The default is the only one that has the scopes
           * @example https://payments.example.com
           */
          resource?: string;
          /**
           * @description The action, as a JSON list of objects that each have a `type` (RFC 9396), in at most 4096 bytes
           * @example [{"type":"payment","amount":"120.00"}]
           */
          authorization_details?: string;
          /**
           * @description One line for the person, of at most 200 characters
           * @example Invoice 42
           */
          binding_message?: string;
          /**
           * @description How many seconds the person has. The default is 600, and the most 86400
           * @example 3600
           */
          requested_expiry?: string;
          /**
           * @description Not supported, and refused
           * @example header.payload.signature
           */
          id_token_hint?: string;
          /**
           * @description Not supported, and refused
           * @example header.payload.signature
           */
          login_hint_token?: string;
          /**
           * @description Not supported, and refused
           * @example header.payload.signature
           */
          request?: string;
        };
        result: components["schemas"]["BackchannelResponse"];
      };
      listApprovals: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Approval"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      decideApproval: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * Format: uuid
           * @description The request to decide
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          approvalId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description False denies it
           * @example true
           */
          approve: boolean;
        };
        result: null;
      };
      getApprovalPolicy: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["ApprovalPolicy"];
      };
      replaceApprovalPolicy: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["ApprovalPolicy"];
        result: components["schemas"]["ApprovalPolicy"];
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Resource"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getResource: {
        path: {
          /**
           * Format: uuid
           * @description The id of the resource
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Resource"];
      };
      updateResource: {
        path: {
          /**
           * Format: uuid
           * @description The id of the resource
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["ResourceChanges"];
        result: components["schemas"]["Resource"];
      };
      deleteResource: {
        path: {
          /**
           * Format: uuid
           * @description The id of the resource
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      releaseResourceIdentifier: {
        path: Record<string, never>;
        query: {
          /**
           * @description An absolute URI without a fragment that names the API. It is the `aud` of the resource's tokens
           * @example https://files.example.com/mcp
           */
          identifier: string;
        };
        body: null;
        result: null;
      };
      createProvider: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: components["schemas"]["NewProvider"];
        result: components["schemas"]["Provider"];
      };
      listProviders: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Provider"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getProvider: {
        path: {
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Provider"];
      };
      updateProvider: {
        path: {
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["ProviderChanges"];
        result: components["schemas"]["Provider"];
      };
      deleteProvider: {
        path: {
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listConnectedAccounts: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * Format: uuid
           * @description Only this person's accounts
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          personId?: string;
          /**
           * Format: uuid
           * @description Only the accounts at this provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          providerId?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["ConnectedAccount"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      disconnectAccount: {
        path: {
          /**
           * Format: uuid
           * @description The id of the connected account
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listMyProviders: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["MyProvider"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      reviewConnecting: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * Format: uuid
           * @description The id of the person whom the link was made for
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          personId?: string;
        };
        result: components["schemas"]["ConnectReview"];
      };
      beginConnecting: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * Format: uuid
           * @description The id of the person whom the link was made for
           * @example b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63
           */
          personId: string;
          /**
           * @description That of the offer which the person was shown
           * @example 0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
           */
          version: string;
        };
        result: components["schemas"]["ConnectRedirect"];
      };
      finishConnecting: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of the provider
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          providerId: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description The query of the URL that the provider sent the browser to
           * @example ?code=example&state=example
           */
          query: string;
        };
        result: components["schemas"]["ConnectedAccount"];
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
          /**
           * @description The delegated access token to check
           * @example header.payload.signature
           */
          token: string;
        };
        result: components["schemas"]["DelegationVerdict"];
      };
      listDelegations: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the delegations in this state
           * @example active
           * @enum {string}
           */
          status?: "active" | "revoked" | "expired";
          /**
           * @description Only the links made by this agent, or by `person:{id}`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          delegator_id?: string;
          /**
           * Format: uuid
           * @description Only the links made for this agent
           * @example 3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026
           */
          delegatee_id?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Delegation"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      revokeDelegation: {
        path: {
          /**
           * Format: uuid
           * @description The link's `chain_id`, which is the delegated token's `jti`
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the partners in this state
           * @example active
           * @enum {string}
           */
          status?: "active" | "suspended" | "expired";
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Partner"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getPartner: {
        path: {
          /**
           * Format: uuid
           * @description The id of the partner
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Partner"];
      };
      updatePartner: {
        path: {
          /**
           * Format: uuid
           * @description The id of the partner
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["PartnerChanges"];
        result: components["schemas"]["Partner"];
      };
      deletePartner: {
        path: {
          /**
           * Format: uuid
           * @description The id of the partner
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
          /**
           * @description The JWT that a partner issued
           * @example header.payload.signature
           */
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
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["DidDocument"];
      };
      resolveDid: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["DidResolution"];
      };
      getA2aCard: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["A2aCard"];
      };
      getA2aCardKeys: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["KeySet"];
      };
      getAgentCard: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AgentCard"];
      };
      getBadges: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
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
          /**
           * @description The id of the agent whose badge is to be verified
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
        };
        result: components["schemas"]["BadgeKeys"];
      };
      searchMarketplace: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Text to find in the name, description, owner or capabilities, in any case
           * @example summar
           */
          q?: string;
          /**
           * @description Only the agents that have exactly this capability
           * @example documents:summarize
           */
          capability?: string;
          /**
           * @description Only the agents with this owner, in any case
           * @example research-team
           */
          publisher?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["MarketplaceEntry"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getMarketplaceEntry: {
        path: {
          /**
           * Format: uuid
           * @description The id of the agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the records whose title has this text, in any case
           * @example orders
           */
          q?: string;
          /**
           * @description Only the records that the last sync left in this state
           * @example ORPHANED
           * @enum {string}
           */
          syncStatus?: "UNKNOWN" | "FRESH" | "STALE" | "ORPHANED";
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["SecretRecord"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getRecord: {
        path: {
          /**
           * Format: uuid
           * @description The id of the record
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["SecretRecord"];
      };
      updateRecord: {
        path: {
          /**
           * Format: uuid
           * @description The id of the record
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["RecordChanges"];
        result: components["schemas"]["SecretRecord"];
      };
      deleteRecord: {
        path: {
          /**
           * Format: uuid
           * @description The id of the record
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the requests in this state
           * @example PENDING
           * @enum {string}
           */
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
          /**
           * Format: uuid
           * @description Only the requests that this agent made
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          agentId?: string;
          /**
           * Format: uuid
           * @description Only the requests for this record
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          recordId?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["AccessRequest"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AccessRequest"];
      };
      approveAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessVerdict"];
        result: components["schemas"]["AccessRequest"];
      };
      denyAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessVerdict"];
        result: components["schemas"]["AccessRequest"];
      };
      renewAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["AccessRenewal"];
        result: components["schemas"]["AccessRequest"];
      };
      releaseAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["AccessRequest"];
      };
      redeemAccessRequest: {
        path: {
          /**
           * Format: uuid
           * @description The id of the access request
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["Claim"];
        result: components["schemas"]["SecretValue"];
      };
      listAuditEvents: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * Format: uuid
           * @description Only the events about this agent
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          agentId?: string;
          /**
           * @description Only the events of this kind
           * @example token.issued
           * @enum {string}
           */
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
            | "provider.created"
            | "provider.updated"
            | "provider.deleted"
            | "account.connected"
            | "account.used"
            | "account.expired"
            | "account.disconnected"
            | "account.revoked"
            | "approval.requested"
            | "approval.approved"
            | "approval.denied"
            | "approval.expired"
            | "approval_policy.updated"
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
          /**
           * @description Only what succeeded, or only what failed or was refused
           * @example failure
           * @enum {string}
           */
          outcome?: "success" | "failure";
          /**
           * @description Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
           * @example 2026-03-01
           */
          fromDate?: string;
          /**
           * @description Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC
           * @example 2026-03-31
           */
          toDate?: string;
          /**
           * @description A sequence number: gives the events after it, oldest first
           * @example 1200
           */
          after?: number;
          /**
           * @description Who did it: an agent's id, `person:{id}`, `operator`, `system` or `stripe`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          actorId?: string;
          /**
           * @description An agent's id, `person:{id}` or `partner:{id}:{sub}`, as subject, actor, target or link of a chain
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          involving?: string;
          /**
           * Format: uuid
           * @description A token's id: the events of that token, and the delegations made straight from it
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          jti?: string;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["AuditEvent"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      verifyAuditLog: {
        path: Record<string, never>;
        query: {
          /**
           * @description Only the events from this moment on. Give a time with an offset (RFC 3339), or a date, which means the start of that day in UTC
           * @example 2026-03-01
           */
          fromDate?: string;
          /**
           * @description Only the events up to this moment. Give a time with an offset (RFC 3339), or a date, which means the end of that day in UTC
           * @example 2026-03-31
           */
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
          /**
           * Format: uuid
           * @description The id of the audit event
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Webhook"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      getWebhook: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Webhook"];
      };
      updateWebhook: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: components["schemas"]["WebhookChanges"];
        result: components["schemas"]["Webhook"];
      };
      deleteWebhook: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      rotateWebhookSecret: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: {
          /**
           * @description How many seconds the old secret still signs, beside the new one
           * @default 86400
           * @example 3600
           */
          gracePeriodSeconds?: number;
        };
        result: components["schemas"]["WebhookWithSecret"];
      };
      listWebhookDeliveries: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Only the deliveries in this state
           * @example dead_letter
           * @enum {string}
           */
          status?: "pending" | "delivered" | "failed" | "dead_letter";
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["WebhookDelivery"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      testWebhook: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["WebhookDelivery"];
      };
      retryWebhookDelivery: {
        path: {
          /**
           * Format: uuid
           * @description The id of the webhook subscription
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          id: string;
          /**
           * Format: uuid
           * @description The id of the delivery, which is its `webhook-id` header
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
          deliveryId: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["WebhookDelivery"];
      };
      retryDelivery: {
        path: {
          /**
           * Format: uuid
           * @description The id of the delivery, which is its `webhook-id` header
           * @example 8d1c6e52-94af-4c03-b7e1-25a0f3d9c648
           */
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
           * @description How many days to give, ending today. More than 90 gives 90
           * @default 30
           * @example 7
           */
          days?: number;
        };
        body: null;
        result: {
          /**
           * Format: date
           * @description The day, in UTC
           * @example 2026-03-02
           */
          date: string;
          /**
           * @description How many tokens were issued on that day
           * @example 140
           */
          count: number;
        }[];
      };
      getAgentActivity: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /**
           * Format: uuid
           * @description The agent's id, which is also its `client_id`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          agent_id: string;
          /**
           * @description The day of the week in UTC, from 0 for Sunday to 6
           * @example 1
           */
          dow: number;
          /**
           * @description The hour of the day in UTC, from 0 to 23
           * @example 9
           */
          hour: number;
          /**
           * @description How many tokens the agent got in that hour of the week, over the 30 days
           * @example 12
           */
          count: number;
        }[];
      };
      getAgentUsage: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /**
           * Format: uuid
           * @description The agent's id, which is also its `client_id`
           * @example 3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          agent_id: string;
          /**
           * @description The agent's name, or its email if it has none
           * @example Report summarizer
           */
          name: string;
          /**
           * @description How many tokens the agent has got in this month (UTC)
           * @example 420
           */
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
          /**
           * @description The agent's decentralized identifier, which resolves to its public keys by did:web
           * @example did:web:id.example.com:agents:3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90
           */
          id: string;
          /**
           * @description The agent's name, or its email if it has none
           * @example Report summarizer
           */
          name: string;
          /**
           * @description What the agent can do, each as a word or `word:word`. They describe it, and allow nothing
           * @example [
           *       "documents:summarize"
           *     ]
           */
          capabilities: string[];
          /**
           * @description The http or https URL at which others call the agent, if any. Its A2A card needs one
           * @example https://summarizer.example.com/a2a
           */
          endpoint: string | null;
          /**
           * Format: date-time
           * @description When it was created, in UTC
           * @example 2026-03-02T09:30:00.000Z
           */
          created_at: string;
          /**
           * @description The version of this card's format, which is AgentIdP's own
           * @example 1.0
           * @constant
           */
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
          /**
           * @description The tier to pay for. It must be higher than the present one
           * @example pro
           * @enum {string}
           */
          targetTier: "free" | "pro" | "enterprise";
        };
        result: components["schemas"]["Checkout"];
      };
      createCheckout: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The tier to pay for. It must be higher than the present one, and the default is the next one up
           * @example pro
           * @enum {string}
           */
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
        /**
         * @description An event, exactly as Stripe signed it
         * @example {
         *       "id": "evt_example",
         *       "type": "invoice.paid"
         *     }
         */
        body: {
          [key: string]: unknown;
        };
        result: {
          /**
           * @description Always true: the event was handled, or needed nothing
           * @example true
           * @constant
           */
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
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["Organization"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      signUp: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The organization's name, as people see it when they sign in
           * @example Example Corp
           */
          name: string;
          /** @description The first person, who is an admin. Without one, the organization has only its admin agent */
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
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Organization"];
      };
      updateOrganization: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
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
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: components["schemas"]["Admin"];
      };
      rebuildOrganization: {
        path: {
          /**
           * Format: uuid
           * @description The id of the organization
           * @example 3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2
           */
          id: string;
        };
        query: Record<string, never>;
        body: null;
        result: null;
      };
      listSigningKeys: {
        path: Record<string, never>;
        query: {
          /**
           * @description Which page to give, counted from 1
           * @default 1
           * @example 1
           */
          page?: number;
          /**
           * @description The most items on a page
           * @default 20
           * @example 20
           */
          limit?: number;
          /**
           * @description How many items to skip. Pages are counted from there. The default is 0
           * @example 0
           */
          offset?: number;
          /**
           * @description Whose keys to list, since each purpose has its own. The default is `tokens`
           * @example tokens
           * @enum {string}
           */
          purpose?: "tokens" | "badges" | "id-tokens";
        };
        body: null;
        result: {
          /** @description The items on this page. It is empty past the last page */
          data: components["schemas"]["SigningKey"][];
          /**
           * @description How many items match, on all pages together
           * @example 42
           */
          total: number;
          /**
           * @description Which page this is, counted from 1
           * @example 1
           */
          page: number;
          /**
           * @description The most items on a page, as it was asked for
           * @example 20
           */
          limit: number;
        };
      };
      rotateSigningKey: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: {
          /**
           * @description The algorithm to sign with from now on. The default is that of the next key
           * @example ES256
           * @enum {string}
           */
          algorithm?: "RS256" | "ES256" | "EdDSA";
        };
        result: components["schemas"]["SigningKey"];
      };
      deleteSigningKey: {
        path: {
          /**
           * @description The id of the key, of any purpose
           * @example example-key
           */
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
          /**
           * @description How many secrets this call sealed with the current key
           * @example 200
           */
          resealed: number;
          /**
           * @description How many are still sealed with an earlier key
           * @example 0
           */
          remaining: number;
        };
      };
      getHealth: {
        path: Record<string, never>;
        query: Record<string, never>;
        body: null;
        result: {
          /**
           * @description `ok` comes with a 200, and `unavailable` with a 503
           * @example ok
           * @enum {string}
           */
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
