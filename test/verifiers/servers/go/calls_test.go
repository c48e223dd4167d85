// ../../go.test.ts runs these against a stack, as an agent that has files:read and tokens:read.
package main

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"agentidp"
	"agentidp/verifier"

	"github.com/go-jose/go-jose/v4"
	"github.com/golang-jwt/jwt/v5"
)

var resource = os.Getenv("VERIFIER_RESOURCE")

func newVerifier(t *testing.T, options verifier.Options) *verifier.Verifier {
	options.Resource = resource
	guard := must(verifier.New(options))
	t.Cleanup(guard.Close)
	return guard
}

// boundRequests gets a token that is bound to a key, and gives a maker of requests with a new proof each.
func boundRequests() func(path string) *http.Request {
	private := ed25519.NewKeyFromSeed([]byte(rand.Text() + rand.Text())[:ed25519.SeedSize])
	prove := func(method, address, token string) string {
		claims := jwt.MapClaims{"jti": rand.Text(), "iat": time.Now().Unix(), "htm": method, "htu": address}
		if hash := sha256.Sum256([]byte(token)); token != "" {
			claims["ath"] = base64.RawURLEncoding.EncodeToString(hash[:])
		}
		proof := jwt.NewWithClaims(jwt.SigningMethodEdDSA, claims)
		proof.Header["typ"], proof.Header["jwk"] = "dpop+jwt", jose.JSONWebKey{Key: private.Public()}
		return must(proof.SignedString(private))
	}
	endpoint := os.Getenv("AGENTIDP_API_URL") + "/api/v1/token"
	form := url.Values{"grant_type": {"client_credentials"}, "resource": {resource}}
	login := must(http.NewRequest("POST", endpoint, strings.NewReader(form.Encode())))
	login.SetBasicAuth(os.Getenv("AGENTIDP_CLIENT_ID"), os.Getenv("AGENTIDP_CLIENT_SECRET"))
	login.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	login.Header.Set("DPoP", prove("POST", endpoint, ""))
	response := must(http.DefaultClient.Do(login))
	defer response.Body.Close()
	var answer agentidp.TokenResponse
	must(0, json.NewDecoder(response.Body).Decode(&answer))
	return func(path string) *http.Request {
		request := httptest.NewRequest("GET", resource+path, nil)
		request.Header.Set("Authorization", "DPoP "+string(answer.AccessToken))
		request.Header.Set("DPoP", prove("GET", resource+path, string(answer.AccessToken)))
		return request
	}
}

func expectStatus(t *testing.T, handler http.Handler, request *http.Request, status int) {
	t.Helper()
	answer := httptest.NewRecorder()
	if handler.ServeHTTP(answer, request); answer.Code != status {
		t.Errorf("%s: got %d, not %d: %s", request.URL.Path, answer.Code, status, answer.Body)
	}
}

func TestProtectNestsAndSeesThePathBeforeItIsStripped(t *testing.T) {
	guard, request := newVerifier(t, verifier.Options{}), boundRequests()
	routes := http.NewServeMux()
	routes.Handle("/read", guard.Protect(http.HandlerFunc(describeCaller), "files:read"))
	routes.Handle("/write", guard.Protect(http.HandlerFunc(describeCaller), "files:write"))
	routes.Handle("/other", must(verifier.New(verifier.Options{Resource: "urn:other", Revocation: verifier.Refresh})).Protect(routes))
	for path, status := range map[string]int{"/read": 200, "/write": 403, "/other": 401} {
		expectStatus(t, http.StripPrefix("/api", guard.Protect(routes)), request(path), status)
	}
}

func TestASecondAuthorizationHeaderIsRefused(t *testing.T) {
	request := boundRequests()("/")
	request.Header.Add("Authorization", "Bearer other")
	expectStatus(t, newVerifier(t, verifier.Options{}).Protect(http.HandlerFunc(describeCaller)), request, 401)
}

func TestAProofStoreDecidesAndItsFailureIsA503(t *testing.T) {
	var used sync.Map
	var failure, reported error
	options := verifier.Options{
		ProofStore: func(_ context.Context, id string, until time.Time) (bool, error) {
			_, isUsed := used.LoadOrStore(id, until)
			return !isUsed && until.After(time.Now()), failure
		},
		Revocation: verifier.Refresh,
		OnError:    func(err error) { reported = err },
	}
	instance := func() http.Handler { return newVerifier(t, options).Protect(http.HandlerFunc(describeCaller)) }
	request := boundRequests()
	first := request("/")
	expectStatus(t, instance(), first, 200)
	expectStatus(t, instance(), first, 401)
	failure = errors.New("the store is away")
	if expectStatus(t, instance(), request("/"), 503); reported != failure {
		t.Errorf("OnError was told %v", reported)
	}
}

func TestAfterCloseItStillSeesARevocation(t *testing.T) {
	ctx, client := t.Context(), must(agentidp.FromEnv())
	token := must(client.Tokens.Get(ctx, resource)).Value
	guard := newVerifier(t, verifier.Options{Client: client, MaxFeedAge: time.Nanosecond})
	var callers sync.WaitGroup
	for index := range 20 {
		callers.Go(func() {
			must(guard.VerifyToken(ctx, string(token), "files:read"))
			if index%5 == 0 {
				guard.Close()
			}
		})
	}
	callers.Wait()
	checkNothingFollows()
	must(0, client.Tokens.Revoke(ctx, token))
	var refusal *verifier.Refusal
	if _, err := guard.VerifyToken(ctx, string(token)); !errors.As(err, &refusal) || refusal.Code != "invalid_token" {
		t.Errorf("got %v", err)
	}
}

func TestServeMetadataAnswersAtAnyPath(t *testing.T) {
	guard := newVerifier(t, verifier.Options{})
	answer := httptest.NewRecorder()
	guard.ServeMetadata(answer, httptest.NewRequest("GET", "/", nil))
	if !strings.Contains(answer.Body.String(), `"resource":"`+resource+`"`) || !strings.HasSuffix(guard.MetadataURL(), "-resource/api") {
		t.Errorf("got %s at %s", answer.Body, guard.MetadataURL())
	}
}

func TestACallerHidesItsTokenAndOnlyAnApprovedOneIsSpent(t *testing.T) {
	ctx, guard := t.Context(), newVerifier(t, verifier.Options{Revocation: verifier.Introspect})
	token := string(must(must(agentidp.FromEnv()).Tokens.Get(ctx, resource)).Value)
	caller := must(guard.VerifyToken(ctx, token))
	if strings.Contains(fmt.Sprintf("%+v %#v %s", caller, caller, must(json.Marshal(caller))), token) {
		t.Error("the caller shows its token")
	}
	for _, unapproved := range []*verifier.Caller{caller, nil} {
		var refusal *verifier.Refusal
		if err := guard.Spend(ctx, unapproved); !errors.As(err, &refusal) || refusal.HTTPStatus != 403 {
			t.Errorf("got %v", err)
		}
	}
	must(guard.VerifyToken(ctx, token))
}
