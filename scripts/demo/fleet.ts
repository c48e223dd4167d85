// A made-up company's people and agents, and the APIs that they call.
import type { NewAgent, NewPerson, NewResource } from "../../sdk/typescript/src/index.ts";

export const RESOURCES = {
  files: {
    identifier: "https://files.example.com",
    name: "Document store",
    scopes: ["files:read", "files:write"],
    scopeDescriptions: { "files:read": "Read documents", "files:write": "Add and change documents" },
    requireProvenActor: true,
  },
  tickets: {
    identifier: "https://tickets.example.com/mcp",
    name: "Help desk MCP server",
    scopes: ["tickets:read", "tickets:reply"],
    scopeDescriptions: { "tickets:read": "Read tickets", "tickets:reply": "Reply to customers" },
    tokenTtlSeconds: 900,
    requireProvenActor: true,
  },
  ledger: {
    identifier: "https://ledger.example.com",
    name: "Ledger API",
    scopes: ["ledger:read", "ledger:post"],
    scopeDescriptions: { "ledger:read": "Read the books", "ledger:post": "Post entries" },
    tokenTtlSeconds: 300,
    requireDpop: true,
    requireProvenActor: true,
  },
} satisfies Record<string, NewResource>;

export const PEOPLE = {
  supportLead: {
    email: "support-lead@example.com",
    name: "Demo Support Lead",
    role: "member",
    scopes: ["tickets:read", "tickets:reply"],
  },
  researchLead: {
    email: "research-lead@example.com",
    name: "Demo Research Lead",
    role: "member",
    scopes: ["files:read"],
  },
  approver: { email: "security-approver@example.com", name: "Demo Security Approver", role: "approver" },
  auditor: { email: "auditor@example.com", name: "Demo Auditor", role: "auditor" },
} satisfies Record<string, NewPerson>;

export interface Member extends Pick<NewAgent, "agentType" | "owner" | "capabilities"> {
  name: string;
  scopes: string[];
  sponsor?: keyof typeof PEOPLE;
  /** How many tokens it gets. Each stays under the default rate limit. */
  tokens: number;
  /** It is public if it has a description. */
  description?: string;
  expiresInDays?: number;
}

const READS_TICKETS = ["agents:read", "tickets:read"];

export const FLEET = {
  support: {
    name: "Support orchestrator",
    sponsor: "supportLead",
    agentType: "orchestrator",
    owner: "support",
    capabilities: ["tickets:route"],
    scopes: ["tokens:delegate", "tickets:read", "tickets:reply", "files:read"],
    tokens: 72,
  },
  triage: {
    name: "Ticket triage",
    sponsor: "supportLead",
    agentType: "classifier",
    owner: "support",
    capabilities: ["tickets:classify"],
    scopes: READS_TICKETS,
    tokens: 58,
    expiresInDays: 3,
  },
  replies: {
    name: "Reply drafter",
    sponsor: "supportLead",
    agentType: "summarizer",
    owner: "support",
    capabilities: ["text:draft"],
    scopes: READS_TICKETS,
    tokens: 41,
  },
  translator: {
    name: "Translator",
    agentType: "custom",
    owner: "localization",
    capabilities: ["text:translate", "language:detect"],
    scopes: ["agents:read"],
    tokens: 23,
    description: "Translates support conversations, and keeps product names as they are.",
  },
  research: {
    name: "Research lead",
    sponsor: "researchLead",
    agentType: "orchestrator",
    owner: "knowledge",
    capabilities: ["research:plan"],
    scopes: ["tokens:delegate", "files:read", "files:write"],
    tokens: 30,
  },
  contracts: {
    name: "Contract summarizer",
    sponsor: "researchLead",
    agentType: "summarizer",
    owner: "legal",
    capabilities: ["contracts:summarize"],
    scopes: ["agents:read", "files:read"],
    tokens: 12,
    expiresInDays: 12,
    description: "Turns a contract into a page of obligations, dates and risks.",
  },
  invoices: {
    name: "Invoice extractor",
    agentType: "extractor",
    owner: "finance",
    capabilities: ["invoices:read", "tables:extract"],
    scopes: ["access:request", "files:read", "ledger:post"],
    tokens: 49,
    expiresInDays: 26,
    description: "Reads invoices and receipts, and gives their line items as JSON.",
  },
  uptime: {
    name: "Uptime monitor",
    sponsor: "approver",
    agentType: "monitor",
    owner: "platform",
    capabilities: ["http:probe"],
    scopes: ["access:request"],
    tokens: 17,
  },
  scraper: {
    name: "Price scraper",
    agentType: "extractor",
    owner: "growth",
    capabilities: ["web:read"],
    scopes: ["agents:read"],
    tokens: 6,
  },
} satisfies Record<string, Member>;
