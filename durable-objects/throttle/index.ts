import { DurableObject } from "cloudflare:workers";
import { SlidingWindow, type RateStatus } from "../../core/limits/sliding-window.ts";

/** Counts one address's requests to public routes. It erases itself when the window has passed. */
export class Throttle extends DurableObject<object> {
  async take(limit: number, windowMs: number): Promise<{ admitted: boolean; rate: RateStatus }> {
    const now = Date.now();
    const times = (this.ctx.storage.kv.get<number[]>("times") ?? []).filter((time) => time > now - windowMs);
    const admitted = times.length < limit;
    if (admitted) {
      times.push(now);
      this.ctx.storage.kv.put("times", times);
      await this.ctx.storage.setAlarm(now + windowMs);
    }
    const window = new SlidingWindow(windowMs);
    for (const time of times) window.add(time);
    return { admitted, rate: window.status(limit, now) };
  }

  override async alarm(): Promise<void> {
    // A request that came in as the alarm fired has set a later one.
    if ((await this.ctx.storage.getAlarm()) === null) await this.ctx.storage.deleteAll();
  }
}
