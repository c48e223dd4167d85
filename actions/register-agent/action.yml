name: Register an agent with AgentIdP
description: Registers an agent, or updates the one that has this email. The job needs the permission id-token write
inputs:
  url:
    description: AgentIdP's address, like https://id.example.com
    required: true
  organization-issuer:
    description: The organization's own issuer, like https://id.example.com/o/ID. The default is the shared issuer
  client-id:
    description: An agent with agents:read and agents:write, whose trust rule matches this job
    required: true
  audience:
    description: The audience in that trust rule. The default is the url
  email:
    description: The email of the agent to register
    required: true
  owner:
    description: The team that answers for it
    required: true
  version:
    description: Its semantic version
    required: true
  deployment-env:
    description: development, staging or production
    required: true
  agent-type:
    description: What kind of agent it is. A new one is custom by default
  capabilities:
    description: Words that describe it, separated by spaces or commas
  scopes:
    description: The most that it can be granted. A new one has agents:read by default
  name:
    description: Its name
  generate-credential:
    description: Also make a secret, on every run. That needs org:admin
    default: "false"
outputs:
  agent-id:
    description: The agent's id, which is also its client id
  did:
    description: Its DID
  created:
    description: false if it was registered already
  credential-id:
    description: With generate-credential, the new credential's id
  client-secret:
    description: With generate-credential, the secret, masked in logs
runs:
  using: node24
  main: main.ts
