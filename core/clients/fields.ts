// What the API's answers say of a client that acts for a person.
import * as z from "zod";
import { described } from "../input/described.ts";
import { CLIENT_KINDS } from "./clients.ts";

export const clientFacts = {
  name: described(z.string(), "The client's name. It is its own word, unless it is an agent or the CLI", "Example App"),
  kind: described(
    z.enum(CLIENT_KINDS),
    "How the client is known: as an agent, by a metadata `document` at its id, as one that `registered` itself, or as the CLI",
    "document",
  ),
};
