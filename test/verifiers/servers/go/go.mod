module server

go 1.26

replace (
	agentidp => ../../../../sdk/go
	agentidp/verifier => ../../../../sdk/go/verifier
)

require (
	agentidp v0.0.0
	agentidp/verifier v0.0.0
	github.com/go-jose/go-jose/v4 v4.1.9
	github.com/golang-jwt/jwt/v5 v5.4.0
)

require github.com/coder/websocket v1.8.16 // indirect
