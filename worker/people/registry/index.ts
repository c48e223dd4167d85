import type { Feature } from "../../http/route.ts";
import { createOperatorLink } from "./operator-links.ts";
import { routes } from "./routes.ts";

export const peopleFeature: Feature = { name: "People", routes: [...routes, createOperatorLink] };

export {
  checkRoomForPerson,
  loadPerson,
  loadSso,
  planInvitation,
  planPerson,
  planPersonUpdate,
  type PersonUpdate,
} from "./changes.ts";
export {
  invitedPerson,
  personSchema,
  personToName,
  presentPerson,
  resourceScopes,
  role,
  type PersonToName,
} from "./schemas.ts";
