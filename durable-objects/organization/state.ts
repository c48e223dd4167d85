import type { SubscriberBindings } from "../../core/audit/webhooks.ts";
import type { Config } from "../../core/config.ts";
import type { Writer } from "../../core/database/writer.ts";
import type { FailedLogins } from "../../core/limits/failed-logins.ts";
import { effectiveLimits, type Limits, type Tier } from "../../core/limits/tiers.ts";
import type { MetricsBinding } from "../../core/metrics.ts";
import { SECOND } from "../../core/time.ts";
import { ProviderCalls } from "./accounts/provider-calls.ts";
import { ChangeLocks } from "./changes/locks.ts";
import { ChangeQueue } from "./changes/queue.ts";
import { Journal } from "./journal/journal.ts";
import { Shipper } from "./journal/shipper.ts";
import type { TokenGrant } from "./protocol/index.ts";
import { UnsavedStops } from "./stops/unsaved-stops.ts";
import { Approvals } from "./store/approvals.ts";
import { ConnectedAccounts } from "./store/connected-accounts.ts";
import { PendingCharges } from "./store/counters/pending-charges.ts";
import { QuotaWarnings } from "./store/counters/quota-warnings.ts";
import { RefusalBudgets } from "./store/counters/refusal-budgets.ts";
import { Usage } from "./store/counters/usage.ts";
import { Delegations } from "./store/delegations.ts";
import { Directory } from "./store/directory.ts";
import { FeedSockets } from "./store/feed-sockets.ts";
import { Feed } from "./store/feed.ts";
import { ForeignKeys, type KeySourceBinding } from "./store/foreign-keys.ts";
import { Grants } from "./store/grants.ts";
import { GroupCommit } from "./store/group-commit.ts";
import { Partners } from "./store/partners.ts";
import { People } from "./store/people.ts";
import { Providers } from "./store/providers.ts";
import { ReplayIds } from "./store/replay-ids.ts";
import { Resources } from "./store/resources.ts";
import { RetiredTokens } from "./store/retired-tokens.ts";
import { Revocations } from "./store/revocations.ts";
import { Sessions } from "./store/sessions.ts";
import { migrateTables } from "./store/tables.ts";
import type { AlarmClock } from "./upkeep/alarm-clock.ts";
import { noteSecretJobsDue, noteRevocation, type SecretJobsBinding } from "./upkeep/secret-jobs.ts";

export type Env = MetricsBinding &
  KeySourceBinding &
  SubscriberBindings &
  SecretJobsBinding & { GATHERERS: { getByName(name: string): object } };

/** What an object has even when no organization owns it. */
export interface Host {
  ctx: DurableObjectState;
  env: Env;
  config: Config;
  alarm: AlarmClock;
  failedLogins: FailedLogins;
}

/** Long enough to gather a batch, short enough that little is ever at stake in one place. */
const SHIP_DELAY_MS = SECOND;

/** The parts of an object that an organization owns. */
export class State implements Host {
  readonly ctx: DurableObjectState;
  readonly env: Env;
  readonly config: Config;
  readonly alarm: AlarmClock;
  readonly failedLogins: FailedLogins;
  readonly writer: Writer;
  readonly directory: Directory;
  readonly people: People;
  readonly sessions: Sessions;
  readonly grants: Grants;
  readonly approvals: Approvals;
  readonly revocations: Revocations;
  readonly resources: Resources;
  readonly providers: Providers;
  readonly accounts: ConnectedAccounts;
  readonly retiredTokens: RetiredTokens;
  readonly providerCalls = new ProviderCalls();
  readonly foreignKeys: ForeignKeys;
  readonly partners: Partners;
  readonly replayIds: ReplayIds;
  readonly delegations: Delegations;
  readonly feed: Feed;
  readonly feedSockets: FeedSockets;
  readonly locks: ChangeLocks;
  readonly changeQueue = new ChangeQueue();
  readonly unsavedStops: UnsavedStops;
  readonly usage: Usage;
  readonly pendingCharges = new PendingCharges();
  readonly quotaWarnings: QuotaWarnings;
  readonly refusalBudgets = new RefusalBudgets();
  /** Each agent's last token for `tokens:read` alone, and the login that got it. In memory only. */
  readonly verifierTokens = new Map<string, { login: string; grant: TokenGrant }>();
  readonly journal: Journal;
  readonly shipper: Shipper;
  readonly commit: GroupCommit;
  /** While Postgres fails, new events do not bring the next attempt forward. */
  retry = { failures: 0, at: 0 };

  constructor({ ctx, env, config, alarm, failedLogins }: Host, writer: Writer) {
    migrateTables(ctx.storage);
    this.ctx = ctx;
    this.env = env;
    this.config = config;
    this.alarm = alarm;
    this.failedLogins = failedLogins;
    this.writer = writer;
    this.directory = new Directory(ctx.storage);
    this.people = new People(ctx.storage);
    this.sessions = new Sessions(ctx.storage.sql);
    this.grants = new Grants(ctx.storage.sql);
    this.approvals = new Approvals(ctx.storage.sql);
    this.revocations = new Revocations(ctx.storage, this.directory, this.people);
    this.revocations.onAdd(() => noteRevocation(this));
    this.resources = new Resources(ctx.storage.sql);
    this.providers = new Providers(ctx.storage.sql);
    this.accounts = new ConnectedAccounts(ctx.storage.sql);
    this.retiredTokens = new RetiredTokens(ctx.storage.sql);
    this.foreignKeys = new ForeignKeys(ctx.storage.sql, config, env);
    this.partners = new Partners(ctx.storage.sql, this.foreignKeys);
    this.replayIds = new ReplayIds(ctx.storage.sql);
    this.delegations = new Delegations(ctx.storage.sql);
    this.feed = new Feed(this.revocations, this.delegations);
    this.feedSockets = new FeedSockets(ctx, this.revocations, this.feed);
    this.locks = new ChangeLocks(ctx.storage.sql);
    this.usage = new Usage(ctx.storage, config.RATE_LIMIT_WINDOW_MS);
    this.journal = new Journal(ctx.storage, this.usage);
    this.quotaWarnings = new QuotaWarnings(ctx.storage.sql);
    this.unsavedStops = new UnsavedStops(ctx.storage.sql);
    this.shipper = new Shipper(this, () => {
      // A stop may have cut requests for stored secrets, or left secrets to delete from Vault.
      noteSecretJobsDue(this);
      alarm.wakeBy(Date.now() + SHIP_DELAY_MS);
    });
    this.commit = new GroupCommit(ctx, () => {
      const hasNewEvents = this.journal.flush();
      const hasNewUses = this.usage.flush();
      this.replayIds.flush();
      this.delegations.flush();
      this.quotaWarnings.flush();
      if (hasNewEvents || (hasNewUses && this.usage.hasLongLog)) {
        alarm.wakeBy(Math.max(Date.now() + SHIP_DELAY_MS, this.retry.at));
      }
    });
  }

  get plan(): { tier: Tier; limits: Limits } {
    const organization = this.directory.organization;
    if (!organization) throw new Error("The organization is still being created");
    return { tier: organization.tier, limits: effectiveLimits(organization, this.config.RATE_LIMIT_MAX_REQUESTS) };
  }
}
