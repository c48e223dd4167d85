// What the OpenAPI document says of a field. None of it changes what a schema accepts.
import type * as z from "zod";

/** The example is written as it is in JSON. */
export function described<S extends z.ZodType>(schema: S, description: string, example: unknown): S {
  return schema.meta({ description, examples: [example] });
}

/** For a field that another schema has described, such as an answer's copy of what was sent. */
export function describedAs<S extends z.ZodType>(source: z.ZodType, schema: S): S {
  return schema.meta({ ...source.meta() });
}

const agentId = "3f2a9c1e-7b4d-4e8a-9c55-0d6f1b2a7e90";
const organizationId = "3f2a9c1e-52c8-4b17-8a3e-6c9d04f7b1a2";
const server = "https://id.example.com";
const jwk = { kty: "OKP", crv: "Ed25519", x: "the-public-key-in-base64url" };

/** Values that several examples share. No secret among them may look real, or scanners would report it. */
export const EXAMPLE = {
  id: "8d1c6e52-94af-4c03-b7e1-25a0f3d9c648",
  agentId,
  otherAgentId: "3f2a9c1e-e061-4d9b-a2f4-71b8c5e3d026",
  personId: "b7e40a19-3c6d-4f82-91d5-e8a2c70f4b63",
  organizationId,
  time: "2026-03-02T09:30:00.000Z",
  laterTime: "2026-03-02T10:30:00.000Z",
  futureTime: "2036-01-31T12:00:00Z",
  server,
  ownIssuer: `${server}/o/${organizationId}`,
  did: `did:web:id.example.com:agents:${agentId}`,
  resource: "https://files.example.com/mcp",
  redirectUri: "https://app.example.com/callback",
  clientId: "https://app.example.com/client.json",
  jwt: "header.payload.signature",
  secret: "example-secret",
  sealedState: "example-state",
  thumbprint: "example-thumbprint-of-43-base64url-letters0",
  hash: "0123456789abcdef".repeat(4),
  ipAddress: "203.0.113.7",
  jwk,
  keySet: { keys: [jwk] },
};
