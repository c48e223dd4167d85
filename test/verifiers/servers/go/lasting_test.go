package main

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"agentidp"
	"agentidp/verifier"
)

func TestABodyThatWasHeldBackPastAStopCannotBeRead(t *testing.T) {
	guard, tokens := newVerifier(t, verifier.Options{Revocation: verifier.Introspect}), must(agentidp.FromEnv()).Tokens
	token := must(tokens.Get(t.Context(), resource)).Value
	request := httptest.NewRequest("POST", resource, strings.NewReader("ab"))
	request.Header.Set("Authorization", "Bearer "+string(token))
	expectStatus(t, guard.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		time.Sleep(1100 * time.Millisecond)
		must(r.Body.Read(make([]byte, 1)))
		must(0, tokens.Revoke(t.Context(), token))
		time.Sleep(1100 * time.Millisecond)
		for range 2 {
			rest, err := io.ReadAll(r.Body)
			if refusal := new(verifier.Refusal); len(rest) > 0 || !errors.As(err, &refusal) || refusal.HTTPStatus != 401 {
				t.Errorf("read %q, with %v", rest, err)
			}
		}
	})), request, http.StatusOK)
}
