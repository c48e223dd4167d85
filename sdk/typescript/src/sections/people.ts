import { Section, type Query } from "../api.ts";
import type {
  InvitedPerson,
  NewPasskey,
  NewPerson,
  NewSsoSetting,
  Passkey,
  PasskeyChallenge,
  Person,
  PersonChanges,
  PersonName,
  Session,
  SignInLink,
  SsoSetting,
} from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

export class People extends Section {
  /** No mail is sent. Give them the `signInUrl` yourself. */
  invite(person: NewPerson): Promise<InvitedPerson> {
    return this.api.call("invitePerson", { body: person });
  }

  list(query: Query<"listPeople"> = {}): Listing<Person> {
    return listing("personId", query, (query) => this.api.call("listPeople", { query }));
  }

  /** Also of those who were removed. It needs only `audit:read` or `access:approve`. */
  names(query: Query<"listPersonNames"> = {}): Listing<PersonName> {
    return listing("personId", query, (query) => this.api.call("listPersonNames", { query }));
  }

  get(id: string): Promise<Person> {
    return this.api.call("getPerson", { path: { id } });
  }

  update(id: string, changes: PersonChanges): Promise<Person> {
    return this.api.call("updatePerson", { path: { id }, body: changes });
  }

  remove(id: string): Promise<void> {
    return this.api.call("removePerson", { path: { id } });
  }

  /** For another person who has signed in before, this is a recovery: it ends their sessions and passkeys. */
  createSignInLink(id: string): Promise<SignInLink> {
    return this.api.call("createSignInLink", { path: { id } });
  }
}

export class Sso extends Section {
  get(): Promise<SsoSetting> {
    return this.api.call("getSsoSetting");
  }

  replace(setting: NewSsoSetting): Promise<SsoSetting> {
    return this.api.call("replaceSsoSetting", { body: setting });
  }

  delete(): Promise<void> {
    return this.api.call("deleteSsoSetting");
  }
}

/** These need a person's token. */
export class OwnAccount extends Section {
  get(): Promise<Person> {
    return this.api.call("getOwnPerson");
  }

  sessions(query: Query<"listOwnSessions"> = {}): Listing<Session> {
    return listing("sessionId", query, (query) => this.api.call("listOwnSessions", { query }));
  }

  endSession(id: string): Promise<void> {
    return this.api.call("endOwnSession", { path: { id } });
  }

  passkeys(query: Query<"listOwnPasskeys"> = {}): Listing<Passkey> {
    return listing("passkeyId", query, (query) => this.api.call("listOwnPasskeys", { query }));
  }

  beginPasskey(): Promise<PasskeyChallenge> {
    return this.api.call("beginPasskeyRegistration");
  }

  addPasskey(passkey: NewPasskey): Promise<Passkey> {
    return this.api.call("addOwnPasskey", { body: passkey });
  }

  removePasskey(id: string): Promise<void> {
    return this.api.call("removeOwnPasskey", { path: { id } });
  }
}
