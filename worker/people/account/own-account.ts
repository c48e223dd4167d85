import type { Person, Account } from "../../../durable-objects/organization/index.ts";
import { tokenOf, type AgentCaller } from "../../http/caller.ts";
import type { Context } from "../../http/context.ts";
import { API } from "../../http/route.ts";
import { askOrganization } from "../../objects/calls.ts";

export const PATH = `${API}/me`;

/** The policy lets only people call these routes. */
export function personOf({ person }: AgentCaller): Person {
  if (!person) throw new Error("The caller is not a person");
  return person;
}

export function sessionIdOf(caller: AgentCaller): string | undefined {
  return tokenOf(caller).ancestors?.[0];
}

export function readAccount(context: Context, caller: AgentCaller): Promise<Account> {
  const { personId } = personOf(caller);
  return askOrganization(context, caller.organizationId, (object) => object.readAccount(personId), {
    idempotent: true,
  });
}
