// An admin's work: it ends all of the invited person's access, in every client.
import { AgentIdPClient } from "@agentidp/sdk";
import { setting } from "./settings.ts";

const { status } = await AgentIdPClient.fromEnv().people.update(setting("PERSON_ID"), { status: "suspended" });
console.log(`Ada is ${status}.`);
