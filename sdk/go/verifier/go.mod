// A module of its own, so that a program which only uses the client gets none of these.
module agentidp/verifier

go 1.24.0

require agentidp v0.0.0

replace agentidp => ../
