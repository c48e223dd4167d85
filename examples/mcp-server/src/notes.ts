// The tools. Each caller has notes of their own, which last until the server stops.
import { requireScopes } from "@agentidp/sdk/verifier";
import { type CallToolResult, createMcpHandler, McpServer } from "@modelcontextprotocol/server";
import { z } from "zod";

const MOST_NOTES = 100;
const notesByOwner = new Map<string, string[]>();

const answer = (text: string): CallToolResult => ({ content: [{ type: "text", text }] });

export const notes = createMcpHandler(({ authInfo }) => {
  if (!authInfo) throw new Error("These tools must be served through protectMcp");
  // A person keeps their id in every client. An agent that calls for itself has no person.
  const personId = authInfo.extra?.personId;
  const owner = typeof personId === "string" ? `person:${personId}` : authInfo.clientId;
  const ownNotes = (): string[] => notesByOwner.get(owner) ?? [];

  const server = new McpServer({ name: "notes", version: "1.0.0" });
  server.registerTool("list_notes", { description: "Lists your notes" }, () =>
    answer(ownNotes().join("\n") || "You have no notes."),
  );
  server.registerTool(
    "add_note",
    {
      description: "Adds a note",
      inputSchema: z.object({ text: z.string().min(1).max(1000) }),
      // A client whose token lacks this scope is told to ask the person for it.
      scopeChallenge: requireScopes("notes:write"),
    },
    ({ text }) => {
      if (ownNotes().length >= MOST_NOTES) return { ...answer(`You have ${MOST_NOTES} notes already.`), isError: true };
      notesByOwner.set(owner, [...ownNotes(), text]);
      return answer("Saved.");
    },
  );
  return server;
});
