// A connected account's two tokens are sealed apart, so that the refresh token never has to leave the object.
import type { Config } from "../config.ts";
import { seal, unseal } from "../crypto/sealing.ts";
import type { ProviderTokens } from "./answers.ts";

export const TOKEN_KINDS = ["accessToken", "refreshToken"] as const;

/** It is stored: add optional fields only. */
export interface SealedTokens {
  accessToken: string;
  refreshToken?: string | undefined;
}

export interface TokensOwner {
  providerId: string;
  personId: string;
}

export function tokenOwner({ providerId, personId }: TokensOwner, kind: (typeof TOKEN_KINDS)[number]): string {
  return `connected account ${providerId} ${personId} ${kind}`;
}

export async function sealTokens(config: Config, owner: TokensOwner, tokens: ProviderTokens): Promise<SealedTokens> {
  const { accessToken, refreshToken } = tokens;
  return {
    accessToken: await seal(config, tokenOwner(owner, "accessToken"), accessToken),
    refreshToken: refreshToken && (await seal(config, tokenOwner(owner, "refreshToken"), refreshToken)),
  };
}

export async function openTokens(
  config: Config,
  owner: TokensOwner,
  { accessToken, refreshToken }: SealedTokens,
): Promise<Pick<ProviderTokens, "accessToken" | "refreshToken">> {
  return {
    accessToken: await unseal(config, tokenOwner(owner, "accessToken"), accessToken),
    refreshToken: refreshToken && (await unseal(config, tokenOwner(owner, "refreshToken"), refreshToken)),
  };
}
