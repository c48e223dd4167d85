name: Get an AgentIdP token
description: Trades the job's OIDC token for an agent's access token. The job needs the permission id-token write
inputs:
  url:
    description: AgentIdP's address, like https://id.example.com
    required: true
  organization-issuer:
    description: The organization's own issuer, like https://id.example.com/o/ID. The default is the shared issuer
  client-id:
    description: The agent whose trust rule matches this job
    required: true
  audience:
    description: The audience in that trust rule. The default is the url
  resource:
    description: The API that the token is for. The default is AgentIdP's own
  scopes:
    description: Separated by spaces or commas. The default is all that the agent is allowed
outputs:
  access-token:
    description: The token, masked in logs
  expires-at:
    description: When it expires, in UTC
  scopes:
    description: What was granted
runs:
  using: node24
  main: main.ts
