// The contract is in ../../servers.ts.
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"runtime"
	"strings"
	"time"

	"agentidp/verifier"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func describeCaller(w http.ResponseWriter, r *http.Request) {
	caller := verifier.CallerFrom(r.Context())
	var personID any
	if caller.PersonID != "" {
		personID = caller.PersonID
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(map[string]any{
		"provenAgentId":        caller.ProvenAgentID,
		"personId":             personID,
		"clientId":             caller.ClientID,
		"agentId":              caller.AgentID,
		"unprovenActors":       caller.UnprovenActors,
		"subject":              caller.Subject,
		"chain":                caller.Chain,
		"organizationId":       caller.OrganizationID,
		"scopes":               caller.Scopes,
		"authorizationDetails": caller.AuthorizationDetails,
		"expiresAt":            caller.ExpiresAt.Unix(),
		"claims":               caller.Claims.Raw,
	})
}

// A Go program exits whatever its goroutines are doing, so the exit alone says nothing about Close.
func checkNothingFollows() {
	stacks := make([]byte, 1<<20)
	stacks = stacks[:runtime.Stack(stacks, true)]
	for _, name := range []string{"(*revocations).follow(", "(*feedSocket).run("} {
		if bytes.Contains(stacks, []byte(name)) {
			log.Fatalf("%s still runs after Close:\n%s", name, stacks)
		}
	}
}

func main() {
	guard := must(verifier.New(verifier.Options{
		Resource:         os.Getenv("VERIFIER_RESOURCE"),
		Revocation:       verifier.Revocation(os.Getenv("VERIFIER_REVOCATION")),
		MaxFeedAge:       must(time.ParseDuration(cmp.Or(os.Getenv("VERIFIER_MAX_FEED_AGE_MS"), "0") + "ms")),
		PublicURL:        os.Getenv("VERIFIER_PUBLIC_URL"),
		RequireDPoP:      os.Getenv("VERIFIER_REQUIRE_DPOP") == "true",
		AdvertisedIssuer: verifier.Issuer(os.Getenv("VERIFIER_ADVERTISED_ISSUER")),
		ScopesSupported:  strings.Fields(os.Getenv("VERIFIER_SCOPES_SUPPORTED")),
	}))
	scopes := map[string][]string{"/read": {"files:read"}, "/write": {"files:read", "files:write"}, "/pay": {"pay:write"}}
	approvals := map[string]verifier.Approval{"/approved": {Type: "payment"}, "/pay": {Type: "payment", Spend: true}}
	// No ServeMux, which would redirect a path such as //a.
	server := &http.Server{Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var handler http.Handler = http.HandlerFunc(describeCaller)
		if approval, isNeeded := approvals[r.URL.Path]; isNeeded {
			// Two guards on one request, which can spend its token only once.
			handler = guard.ProtectApproved(guard.ProtectApproved(handler, approval), approval, scopes[r.URL.Path]...)
		} else {
			handler = guard.Protect(handler, scopes[r.URL.Path]...)
		}
		handler.ServeHTTP(w, r)
	})}
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	fmt.Println(listener.Addr().(*net.TCPAddr).Port)
	go server.Serve(listener)

	must(io.Copy(io.Discard, os.Stdin))
	must(0, server.Shutdown(context.Background()))
	guard.Close()
	checkNothingFollows()
}
