import { AgentIdPClient, type ClientOptions } from "../../../sdk/typescript/src/index.ts";

/** The client hardly retries, because a person is waiting and can press "Try again". */
export function newClient(login: Partial<ClientOptions> = {}): AgentIdPClient {
  return new AgentIdPClient({ baseUrl: location.origin, maxRetries: 1, maxRetryWaitMs: 1_000, ...login });
}
