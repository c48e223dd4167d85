import { Section, type Body, type Query, type Result } from "../api.ts";
import type {
  Admin,
  Attention,
  FoundedOrganization,
  NewOrganization,
  Organization,
  OrganizationChanges,
  SigningKey,
  FirstPerson,
  OwnOrganization,
  SignUpStatus,
  SignInLink,
} from "../generated/models.ts";
import { listing, type Listing } from "../listing.ts";

/** These need the operator's token as the client's `accessToken`. */
export class Organizations extends Section {
  create(organization: NewOrganization): Promise<FoundedOrganization> {
    return this.api.call("createOrganization", { body: organization });
  }

  /** For anyone, where the server allows it. */
  signUp(name: string, person?: FirstPerson): Promise<FoundedOrganization> {
    return this.api.call("signUp", { body: { name, person } });
  }

  /** For anyone. */
  signUpStatus(): Promise<SignUpStatus> {
    return this.api.call("getSignUpStatus");
  }

  /** For any agent or person: counts of what waits for them, as far as their scopes go. */
  attention(): Promise<Attention> {
    return this.api.call("getAttention");
  }

  /** For any agent or person: their organization, with its own issuer. */
  own(): Promise<OwnOrganization> {
    return this.api.call("getOwnOrganization");
  }

  list(query: Query<"listOrganizations"> = {}): Listing<Organization> {
    return listing("organizationId", query, (query) => this.api.call("listOrganizations", { query }));
  }

  get(id: string): Promise<Organization> {
    return this.api.call("getOrganization", { path: { id } });
  }

  update(id: string, changes: OrganizationChanges): Promise<Organization> {
    return this.api.call("updateOrganization", { path: { id }, body: changes });
  }

  createAdmin(id: string): Promise<Admin> {
    return this.api.call("createAdmin", { path: { id } });
  }

  /** It invites an admin with that email if there is none, and is no recovery. */
  createSignInLink(id: string, admin: FirstPerson): Promise<SignInLink> {
    return this.api.call("createAdminSignInLink", { path: { id }, body: admin });
  }

  rebuild(id: string): Promise<void> {
    return this.api.call("rebuildOrganization", { path: { id } });
  }
}

/** These need the operator's token as the client's `accessToken`. */
export class SigningKeys extends Section {
  list(query: Query<"listSigningKeys"> = {}): Listing<SigningKey> {
    return listing("kid", query, (query) => this.api.call("listSigningKeys", { query }));
  }

  rotate(options?: Body<"rotateSigningKey">): Promise<SigningKey> {
    return this.api.call("rotateSigningKey", { body: options });
  }

  /** For a key that has leaked: every token that it signed ends. */
  delete(kid: string): Promise<void> {
    return this.api.call("deleteSigningKey", { path: { kid } });
  }

  reseal(): Promise<Result<"reseal">> {
    return this.api.call("reseal");
  }
}
