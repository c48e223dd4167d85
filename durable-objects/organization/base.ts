import { DurableObject } from "cloudflare:workers";
import { readConfig } from "../../core/config.ts";
import { FailedLogins } from "../../core/limits/failed-logins.ts";
import { Entrance } from "./admission/entrance.ts";
import { Lifecycle } from "./lifecycle.ts";
import type { Env, Host } from "./state.ts";
import { AlarmClock } from "./upkeep/alarm-clock.ts";

/** What all of the object's methods share. RPC reaches methods only, and none of these fields. */
export abstract class OrganizationBase extends DurableObject<Env> {
  protected host!: Host;
  protected lifecycle!: Lifecycle;
  protected entrance!: Entrance;

  constructor(ctx: DurableObjectState, env: Env) {
    super(ctx, env);
    void ctx.blockConcurrencyWhile(async () => {
      const alarm = new AlarmClock(ctx.storage, await ctx.storage.getAlarm());
      this.host = { ctx, env, config: readConfig(env), alarm, failedLogins: new FailedLogins() };
      this.lifecycle = new Lifecycle(this.host);
      this.entrance = new Entrance(this.host, this.lifecycle);
    });
  }
}
