import type { Person } from "../protocol/index.ts";
import type { State } from "../state.ts";

/**
 * Whether the person may come in only through the company's provider. A mistake in the setting must not lock the
 * organization out, so it holds an admin only once an admin has signed in with it, and never after a rescue link.
 */
export function needsSso({ people }: State, person: Person, isRescue: boolean): boolean {
  if (!people.sso?.required) return false;
  return person.access.role !== "admin" || (people.isSsoProven && !isRescue);
}

export function findActivePerson({ people, directory }: State, personId: string | undefined): Person | undefined {
  const person = personId === undefined ? undefined : people.find(personId);
  return person?.status === "active" && directory.organization?.status === "active" ? person : undefined;
}
