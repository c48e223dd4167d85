// Runs the operations that driver.ts describes.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"log/slog"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	idp "agentidp"
)

func collect[T any](items iter.Seq2[T, error]) (all []T, _ error) {
	for item, err := range items {
		if err != nil {
			return nil, err
		}
		all = append(all, item)
	}
	return all, nil
}

var waiter = make(chan func() (any, error), 1)

func run(ctx context.Context, c *idp.Client, name string, args []string) (any, error) {
	switch name {
	case "client":
		return c, nil
	case "clear":
		c.ClearTokenCache()
		return nil, nil
	case "register":
		return c.Agents.Register(ctx, idp.NewAgent{
			Email: args[0], Version: args[1], AgentType: "screener", Capabilities: []string{"cv:read"}, Owner: "a&b team",
			DeploymentEnv: "staging", Name: idp.Set("Zoë 請求"), Metadata: idp.Set(map[string]any{"a_b": []int{1}}), IsPublic: idp.Ptr(true),
		})
	case "list":
		return c.Agents.List(ctx, idp.AgentQuery{Owner: args[0], Limit: 2, Page: 2})
	case "suspendAll":
		var suspended []*idp.Agent
		for agent, err := range c.Agents.All(ctx, idp.AgentQuery{Owner: args[0], Status: "active", Limit: 2}) {
			if err != nil {
				return nil, err
			}
			changed, err := c.Agents.Update(ctx, agent.AgentID, idp.AgentChanges{Status: "suspended"})
			if err != nil {
				return nil, err
			}
			suspended = append(suspended, changed)
		}
		return suspended, nil
	case "get":
		return c.Agents.Get(ctx, args[0])
	case "giveUp":
		brief, cancel := context.WithCancel(ctx)
		time.AfterFunc(200*time.Millisecond, cancel)
		time.AfterFunc(100*time.Millisecond, func() {
			token, err := c.Tokens.Get(ctx, "")
			waiter <- func() (any, error) { return token, err }
		})
		return run(brief, c, "register", []string{"late@example.com", "1.0.0"})
	case "waiter":
		return (<-waiter)()
	case "strip":
		return c.Agents.Update(ctx, args[0], idp.AgentChanges{Name: idp.Null[string](), Scopes: []string{}, IsPublic: idp.Ptr(false)})
	case "suspendMany":
		return c.Agents.SuspendMany(ctx, idp.AgentSelection{AgentIDs: args})
	case "limit":
		limits := idp.Set(map[string]any{"maxCallsPerDay": 5})
		return c.Agents.Update(ctx, args[0], idp.AgentChanges{Limits: limits, AcceptsDelegationFrom: idp.Set([]string{})})
	case "decommission":
		return nil, c.Agents.Decommission(ctx, args[0])
	case "generate":
		return c.Credentials.Generate(ctx, args[0], idp.NewCredential{ExpiresAt: idp.Set(args[1])})
	case "credentials":
		return c.Credentials.List(ctx, args[0], idp.CredentialQuery{Status: "active"})
	case "allCredentials":
		return collect(c.Credentials.All(ctx, args[0], idp.CredentialQuery{Limit: 1}))
	case "rotate":
		return c.Credentials.Rotate(ctx, args[0], args[1], idp.Rotation{ExpiresAt: idp.Null[string]()}, true)
	case "revokeCredential":
		return nil, c.Credentials.Revoke(ctx, args[0], args[1], true)
	case "token":
		return c.Tokens.Get(ctx, "")
	case "tokenFor":
		return c.Tokens.Get(ctx, args[0], args[1:]...)
	case "introspect":
		return c.Tokens.Introspect(ctx, idp.Secret(args[0]))
	case "revoke":
		return nil, c.Tokens.Revoke(ctx, idp.Secret(args[0]))
	case "firstEvents":
		return c.Audit.Query(ctx, idp.AuditQuery{After: idp.Ptr[int64](0), Limit: 2})
	case "allEvents":
		return collect(c.Audit.All(ctx, idp.AuditQuery{Action: args[0], Limit: 2}))
	case "eventsAfter":
		return collect(c.Audit.All(ctx, idp.AuditQuery{Action: args[0], After: idp.Ptr[int64](0), Limit: 2, Offset: idp.Ptr[int64](1)}))
	case "event":
		return c.Audit.Get(ctx, args[0])
	case "verifyAudit":
		return c.Audit.Verify(ctx, idp.DateRange{FromDate: args[0]})
	case "delegate":
		return c.Delegations.Delegate(ctx, idp.NewDelegation{DelegateeID: args[0], Scope: args[1], ExpiresAt: args[2]})
	case "verifyDelegation":
		return c.Delegations.Verify(ctx, idp.Secret(args[0]))
	case "revokeDelegation":
		return nil, c.Delegations.Revoke(ctx, args[0])
	case "exchange":
		return c.Delegations.Exchange(ctx, idp.Secret(args[0]), "", args[1])
	case "search":
		return c.Marketplace.Search(ctx, idp.MarketplaceQuery{Q: args[0]})
	case "searchAll":
		return collect(c.Marketplace.All(ctx, idp.MarketplaceQuery{Q: args[0], Limit: 1}))
	}
	panic("no operation " + name)
}

func outcome(value any, err error) map[string]any {
	var failure *idp.Error
	if errors.As(err, &failure) {
		facts := map[string]any{"code": failure.Code, "message": failure.Message, "status": failure.HTTPStatus, "details": failure.Details}
		return map[string]any{"error": facts, "printed": fmt.Sprintf("%v %#[1]v", err)}
	} else if err != nil {
		panic(err)
	}
	var logged strings.Builder
	slog.New(slog.NewJSONHandler(&logged, nil)).Info("answer", "value", value)
	printed := fmt.Sprintf("%v %+[1]v %#[1]v %[1]s %[1]q", value) + logged.String()
	if token, isToken := value.(*idp.AccessToken); isToken {
		value = token.Value
	}
	return map[string]any{"value": value, "printed": printed}
}

func main() {
	input, output := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	timeout, _ := time.ParseDuration(os.Args[1] + "ms")
	retries, _ := strconv.Atoi(os.Getenv("RETRIES"))
	options := []idp.Option{idp.WithTimeout(timeout), idp.WithRetries(retries, 1500*time.Millisecond)}
	if issuer, isSet := os.LookupEnv("LOG_IN_AT"); isSet {
		options = append(options, idp.WithOrganizationIssuer(issuer))
	}
	client, err := idp.FromEnv(options...)
	if err != nil {
		_ = output.Encode([]any{outcome(nil, err)})
		return
	}
	for line := []string{}; input.Decode(&line) == nil; line = nil {
		times, _ := strconv.Atoi(line[0])
		outcomes := make([]any, times)
		var group sync.WaitGroup
		for index := range times {
			group.Add(1)
			go func() {
				defer group.Done()
				outcomes[index] = outcome(run(context.Background(), client, line[1], line[2:]))
			}()
		}
		group.Wait()
		_ = output.Encode(outcomes)
	}
}
