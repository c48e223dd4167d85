// The fields that trust rules and partners share.
import type { ReactNode } from "react";
import { AreaField, SelectField, type Values } from "../ui/form.tsx";

type Members = Record<string, unknown>;

/** A key or a key set. The server would refuse a private key too, but it should never be sent. */
export function publicKeysIn(values: Values, name: string): Members | undefined {
  const given = values.json(name);
  if ([given, given?.["keys"]].flat().some((key) => (Object(key) as Members)["d"]))
    throw new Error("This is a private key. Paste only its public half.");
  return given;
}

export function KeySetField({ given }: { given?: object | null | undefined }): ReactNode {
  return (
    <AreaField
      name="jwks"
      label="Keys, as JSON"
      optional
      mono
      defaultValue={given ? JSON.stringify(given) : ""}
      hint="In place of a URL, for an issuer that cannot be reached."
    />
  );
}

const AUDIENCE_CLAIMS = [
  ["aud", "aud"],
  ["client_id", "client_id, as in Cognito's access tokens"],
] as const;

export function ClaimChoice({ chosen }: { chosen?: string | undefined }): ReactNode {
  return <SelectField name="claim" label="Claim to compare" choices={AUDIENCE_CLAIMS} defaultValue={chosen} />;
}

export function audienceClaimIn(values: Values): "aud" | "client_id" {
  return values.text("claim") === "client_id" ? "client_id" : "aud";
}
