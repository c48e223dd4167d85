module server

go 1.24.0

replace (
	agentidp => ../../../../sdk/go
	agentidp/verifier => ../../../../sdk/go/verifier
)
