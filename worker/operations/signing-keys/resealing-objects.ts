// Connected accounts are only in their organizations' objects, so each of those is asked in turn.
import { and, asc, eq, gt, isNotNull, sql } from "drizzle-orm";
import { currentSealPrefix } from "../../../core/crypto/sealing.ts";
import { connect } from "../../../core/database/client.ts";
import { accountHolders } from "../../../core/database/providers-schema.ts";
import type { Context } from "../../http/context.ts";
import { askOrganization } from "../../objects/calls.ts";

interface Totals {
  resealed: number;
  remaining: number;
}

const AT_ONCE = 5;

/** Each takes two subrequests or more, of which a request has a limited number. */
const MOST_IN_ONE_RUN = 200;

async function resealOne(context: Context, organizationId: string, deadline: number): Promise<Totals> {
  for (let resealed = 0; ;) {
    const round = await askOrganization(context, organizationId, (object) => object.resealAccounts());
    resealed += round.resealed;
    if (round.remaining === 0 || round.resealed === 0 || Date.now() >= deadline)
      return { resealed, remaining: round.remaining };
  }
}

/**
 * An object that is done is marked, so that the next request goes on from there, and one that has not been asked yet
 * counts as one value. An object can still be sent a client secret from Postgres, so its turn comes after that.
 */
export async function resealInObjects(context: Context, deadline: number, isPostgresDone: boolean): Promise<Totals> {
  const [db, prefix] = [connect(context.config), currentSealPrefix(context.config)];
  const { organizationId: id, resealedUnder } = accountHolders;
  const isOpen = sql`${resealedUnder} is distinct from ${prefix}`;
  const totals = { resealed: 0, remaining: 0 };
  let [asked, last] = [0, undefined as string | undefined];
  const unasked = (): ReturnType<typeof and> => and(isOpen, last === undefined ? undefined : gt(id, last));

  while (isPostgresDone && asked < MOST_IN_ONE_RUN && Date.now() < deadline) {
    const some = await db.select({ id }).from(accountHolders).where(unasked()).orderBy(asc(id)).limit(AT_ONCE);
    if (some.length === 0) break;
    await Promise.all(
      some.map(async (holder) => {
        const { resealed, remaining } = await resealOne(context, holder.id, deadline);
        totals.resealed += resealed;
        totals.remaining += remaining;
        if (remaining === 0) await db.update(accountHolders).set({ resealedUnder: prefix }).where(eq(id, holder.id));
      }),
    );
    [asked, last] = [asked + some.length, some.at(-1)?.id];
  }
  totals.remaining += await db.$count(accountHolders, unasked());
  // The marks go with the rotation's end. Kept, they would be wrong if the operator went to another key and back.
  if (totals.remaining === 0)
    await db.update(accountHolders).set({ resealedUnder: null }).where(isNotNull(resealedUnder));
  return totals;
}
