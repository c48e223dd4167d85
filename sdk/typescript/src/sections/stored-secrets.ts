import { Section, type Query } from "../api.ts";
import type {
  AccessRenewal,
  AccessRequest,
  AccessRequestWithClaim,
  AccessRule,
  AccessRules,
  AccessVerdict,
  KeeperChanges,
  KeeperSetting,
  NewAccessRequest,
  NewRecord,
  RecordChanges,
  SecretRecord,
  SecretValue,
  VaultSyncStatus,
} from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class Records extends Section {
  create(record: NewRecord): Promise<SecretRecord> {
    return this.api.call("createRecord", { body: record });
  }

  list(query: Query<"listRecords"> = {}): Listing<SecretRecord> {
    return listing("recordId", query, (query) => this.api.call("listRecords", { query }));
  }

  get(id: string): Promise<SecretRecord> {
    return this.api.call("getRecord", { path: { id } });
  }

  update(id: string, changes: RecordChanges): Promise<SecretRecord> {
    return this.api.call("updateRecord", { path: { id }, body: changes });
  }

  delete(id: string): Promise<void> {
    return this.api.call("deleteRecord", { path: { id } });
  }

  syncStatus(): Promise<VaultSyncStatus> {
    return this.api.call("getVaultSyncStatus");
  }

  sync(): Promise<VaultSyncStatus> {
    return this.api.call("syncVault");
  }

  rules(): Promise<AccessRules> {
    return this.api.call("getAccessRules");
  }

  replaceRules(rules: AccessRule[]): Promise<AccessRules> {
    return this.api.call("replaceAccessRules", { body: { rules } });
  }
}

export class Keeper extends Section {
  get(): Promise<KeeperSetting> {
    return this.api.call("getKeeper");
  }

  /** A field that is left out stays as it is. */
  set(changes: KeeperChanges): Promise<KeeperSetting> {
    return this.api.call("setKeeper", { body: changes });
  }

  /** `lastError` says if it failed. */
  sync(): Promise<KeeperSetting> {
    return this.api.call("syncKeeper");
  }

  delete(): Promise<void> {
    return this.api.call("deleteKeeper");
  }
}

export class AccessRequests extends Section {
  /** The claim token is shown this once. */
  create(request: NewAccessRequest): Promise<AccessRequestWithClaim> {
    return this.api.call("createAccessRequest", { body: request });
  }

  list(query: Query<"listAccessRequests"> = {}): Listing<AccessRequest> {
    return listing("requestId", query, (query) => this.api.call("listAccessRequests", { query }));
  }

  get(id: string): Promise<AccessRequest> {
    return this.api.call("getAccessRequest", { path: { id } });
  }

  approve(id: string, verdict?: AccessVerdict): Promise<AccessRequest> {
    return this.api.call("approveAccessRequest", { path: { id }, body: verdict });
  }

  deny(id: string, verdict?: AccessVerdict): Promise<AccessRequest> {
    return this.api.call("denyAccessRequest", { path: { id }, body: verdict });
  }

  renew(id: string, renewal?: AccessRenewal): Promise<AccessRequest> {
    return this.api.call("renewAccessRequest", { path: { id }, body: renewal });
  }

  release(id: string): Promise<AccessRequest> {
    return this.api.call("releaseAccessRequest", { path: { id } });
  }

  /** Works once. */
  redeem(id: string, claimToken: string): Promise<SecretValue> {
    return this.api.call("redeemAccessRequest", { path: { id }, body: { claimToken } });
  }
}
