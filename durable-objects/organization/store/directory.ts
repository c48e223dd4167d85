import type {
  AgentKeyRecord,
  AgentRecord,
  CredentialRecord,
  OrganizationRecord,
  TrustRuleRecord,
} from "../../../core/database/object-records.ts";
import { SecretFilter } from "./secret-filter.ts";

export interface Agent {
  record: AgentRecord;
  /** Read on the first login. */
  credentials?: CredentialRecord[];
  keys?: AgentKeyRecord[];
  rules?: TrustRuleRecord[];
}

/** In characters of JSON: some 20,000 ordinary agents. */
const CACHE_SIZE = 10_000_000;

/**
 * The organization, its agents and what they log in with. Memory is a safe cache here, because every write passes
 * through this class.
 */
export class Directory {
  readonly secretFilter: SecretFilter;
  readonly #storage: DurableObjectStorage;
  readonly #agents = new Map<string, Agent>();
  #organization: OrganizationRecord | undefined;
  #cachedSize = 0;
  #agentCount: number | undefined;

  constructor(storage: DurableObjectStorage) {
    this.#storage = storage;
    this.#organization = storage.kv.get("organization");
    this.secretFilter = new SecretFilter(storage.sql);
  }

  /** Undefined until the change that creates it has committed. */
  get organization(): OrganizationRecord | undefined {
    return this.#organization;
  }

  /** Agents that are not decommissioned. */
  get agentCount(): number {
    this.#agentCount ??= this.#storage.sql.exec<{ n: number }>("select total(is_counted) as n from agents").one().n;
    return this.#agentCount;
  }

  agent(agentId: string): Agent | undefined {
    const cached = this.#agents.get(agentId);
    if (cached) return cached;
    const [row] = this.#storage.sql
      .exec<{ record: string }>("select record from agents where agent_id = ?", agentId)
      .toArray();
    if (!row) return undefined;
    const agent = { record: this.#parse<AgentRecord>(row.record) };
    this.#agents.set(agentId, agent);
    return agent;
  }

  /** An agent that a non-admin has moved is found by its earlier value too, or it could slip out of a bulk stop. */
  agentIdsWith(attribute: { owner: string } | { deploymentEnv: string } | { sponsorId: string }): string[] {
    if ("sponsorId" in attribute)
      return this.#ids(
        "select agent_id as id from agents where is_counted and record ->> '$.sponsorId' = ?",
        attribute.sponsorId,
      );
    const [name, value] =
      "owner" in attribute ? ["owner", attribute.owner] : ["deploymentEnv", attribute.deploymentEnv];
    const statement = "select agent_id as id from agents where is_counted and ?1 in (record ->> ?2, record ->> ?3)";
    return this.#ids(statement, value, `$.profile.${name}`, `$.details.unconfirmed.${name}`);
  }

  /** Those whose record is as the first release stored it. */
  agentIdsWithoutDetails(limit: number): string[] {
    return this.#ids("select agent_id as id from agents where record -> '$.details' is null limit ?", limit);
  }

  credentialsOf(agent: Agent): CredentialRecord[] {
    return (agent.credentials ??= this.#recordsOf(agent, "credentials"));
  }

  keysOf(agent: Agent): AgentKeyRecord[] {
    return (agent.keys ??= this.#recordsOf(agent, "agent_keys"));
  }

  rulesOf(agent: Agent): TrustRuleRecord[] {
    return (agent.rules ??= this.#recordsOf(agent, "trust_rules"));
  }

  /** During a deploy, an older Worker sends a record without the newer policies and limits. That must not lift them. */
  putOrganization(record: OrganizationRecord): void {
    this.#organization = { ...this.#organization, ...record };
    this.#storage.kv.put("organization", this.#organization);
  }

  putAgent(record: AgentRecord): void {
    const isCounted = Number(record.status !== "decommissioned");
    if (this.#agentCount !== undefined) {
      const before = this.agent(record.agentId);
      this.#agentCount += isCounted - Number(before !== undefined && before.record.status !== "decommissioned");
    }
    this.#change(
      record.agentId,
      `insert into agents (agent_id, record, is_counted) values (?, ?, ?)
       on conflict do update set record = excluded.record, is_counted = excluded.is_counted`,
      JSON.stringify(record),
      isCounted,
    );
  }

  putCredential(record: CredentialRecord): void {
    const statement = "insert or replace into credentials values (?, ?, ?)";
    this.#change(record.agentId, statement, record.credentialId, JSON.stringify(record));
    this.secretFilter.add(record);
  }

  removeCredential(agentId: string, credentialId: string): void {
    this.#change(agentId, "delete from credentials where agent_id = ? and credential_id = ?", credentialId);
  }

  putKey(record: AgentKeyRecord): void {
    this.#change(
      record.agentId,
      "insert or replace into agent_keys values (?, ?, ?)",
      record.keyId,
      JSON.stringify(record),
    );
  }

  removeKey(agentId: string, keyId: string): void {
    this.#change(agentId, "delete from agent_keys where agent_id = ? and key_id = ?", keyId);
  }

  putRule(record: TrustRuleRecord): void {
    this.#change(
      record.agentId,
      "insert or replace into trust_rules values (?, ?, ?)",
      record.ruleId,
      JSON.stringify(record),
    );
  }

  removeRule(agentId: string, ruleId: string): void {
    this.#change(agentId, "delete from trust_rules where agent_id = ? and rule_id = ?", ruleId);
  }

  #ids(statement: string, ...values: SqlStorageValue[]): string[] {
    return this.#storage.sql
      .exec<{ id: string }>(statement, ...values)
      .toArray()
      .map(({ id }) => id);
  }

  #recordsOf<T>(agent: Agent, table: "credentials" | "agent_keys" | "trust_rules"): T[] {
    return this.#storage.sql
      .exec<{ record: string }>(`select record from ${table} where agent_id = ?`, agent.record.agentId)
      .toArray()
      .map((row) => this.#parse<T>(row.record));
  }

  #parse<T>(record: string): T {
    if ((this.#cachedSize += record.length) > CACHE_SIZE) {
      this.#agents.clear();
      this.#cachedSize = record.length;
    }
    return JSON.parse(record) as T;
  }

  #change(agentId: string, statement: string, ...values: SqlStorageValue[]): void {
    this.#storage.sql.exec(statement, agentId, ...values);
    this.#agents.delete(agentId);
  }
}
