import { Section, type Result } from "../api.ts";
import type {
  BillingStatus,
  Checkout,
  ComplianceReport,
  Controls,
  TierOffers,
  TierStatus,
} from "../generated/models.ts";
import { VERIFY_TIMEOUT_MS } from "./audit.ts";

export class Billing extends Section {
  /** For anyone: which tiers the server sells, and their prices. */
  offers(): Promise<TierOffers> {
    return this.api.call("listTierOffers");
  }

  tier(): Promise<TierStatus> {
    return this.api.call("getTierStatus");
  }

  status(): Promise<BillingStatus> {
    return this.api.call("getBillingStatus");
  }

  upgrade(targetTier: TierStatus["tier"]): Promise<Checkout> {
    return this.api.call("upgradeTier", { body: { targetTier } });
  }
}

export class Analytics extends Section {
  tokenTrend(days?: number): Promise<Result<"getTokenTrend">> {
    return this.api.call("getTokenTrend", { query: { days } });
  }

  agentActivity(): Promise<Result<"getAgentActivity">> {
    return this.api.call("getAgentActivity");
  }

  agentUsage(): Promise<Result<"getAgentUsage">> {
    return this.api.call("getAgentUsage");
  }
}

export class Compliance extends Section {
  report(): Promise<ComplianceReport> {
    return this.api.call("getComplianceReport", { timeoutMs: VERIFY_TIMEOUT_MS });
  }

  agentCards(): Promise<Result<"getComplianceAgentCards">> {
    return this.api.call("getComplianceAgentCards");
  }

  controls(): Promise<Controls> {
    return this.api.call("getControls");
  }

  /** For the operator. */
  runControls(): Promise<Controls> {
    return this.api.call("runControls");
  }
}
