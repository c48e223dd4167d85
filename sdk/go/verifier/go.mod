// A module of its own, so that a program which only uses the client gets none of these.
module agentidp/verifier

go 1.26

require (
	agentidp v0.0.0
	github.com/coder/websocket v1.8.16
	github.com/go-jose/go-jose/v4 v4.1.9
	github.com/golang-jwt/jwt/v5 v5.4.0
)

replace agentidp => ../
