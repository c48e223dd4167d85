package verifier

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
)

type admissionKey struct{}

type admission struct {
	by            *Verifier
	authorization string
	caller        *Caller
	isSpent       bool
}

// CallerFrom gives the caller of a request that Protect has let through, and otherwise nil.
func CallerFrom(ctx context.Context) *Caller {
	admitted, _ := ctx.Value(admissionKey{}).(admission)
	return admitted.caller
}

// Protect lets a request through if its token has all of these scopes, and serves the metadata. It can wrap a whole
// router, and a route in it again for more scopes.
func (v *Verifier) Protect(next http.Handler, scopes ...string) http.Handler {
	return v.protect(next, nil, scopes)
}

// ProtectApproved is Protect for a route that also needs a person's approval.
func (v *Verifier) ProtectApproved(next http.Handler, approval Approval, scopes ...string) http.Handler {
	return v.protect(next, &approval, scopes)
}

func (v *Verifier) protect(next http.Handler, approval *Approval, scopes []string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if v.resource.isMetadataRequest(r) {
			v.ServeMetadata(w, r)
			return
		}
		var err error
		admitted, _ := r.Context().Value(admissionKey{}).(admission)
		// A second check would find the request's DPoP proof used.
		if admitted.by == v && admitted.authorization == authorizationOf(r) {
			err = checkScopes(scopes, admitted.caller.Scopes)
		} else {
			admitted = admission{by: v, authorization: authorizationOf(r)}
			admitted.caller, err = v.Verify(r, scopes...)
		}
		if err == nil && approval != nil {
			// A second guard would find the token spent, by this very request.
			err = v.Require(r.Context(), admitted.caller, Approval{approval.Type, approval.Spend && !admitted.isSpent})
			admitted.isSpent = admitted.isSpent || approval.Spend
		}
		if err != nil {
			v.Refuse(w, r, err, scopes...)
			return
		}
		next.ServeHTTP(w, v.watchBody(r.WithContext(context.WithValue(r.Context(), admissionKey{}, admitted))))
	})
}

// Refuse answers with an error of Verify, Require or Spend, and with the challenge for a route that needs these scopes.
func (v *Verifier) Refuse(w http.ResponseWriter, r *http.Request, err error, scopes ...string) {
	refusal := cannotCheck(err)
	errors.As(err, &refusal)
	if refusal.HTTPStatus == http.StatusServiceUnavailable {
		// A caller that hangs up is no fault of AgentIdP's.
		if !errors.Is(r.Context().Err(), context.Canceled) {
			v.options.OnError(refusal.cause)
		}
		w.Header().Set("Retry-After", "1")
	} else {
		schemes := []string{"Bearer", "DPoP"}
		if scheme, _ := splitAuthorization(authorizationOf(r)); v.options.RequireDPoP {
			schemes = []string{"DPoP"}
		} else if scheme == "dpop" {
			schemes = []string{"DPoP", "Bearer"}
		}
		w.Header().Set("WWW-Authenticate", refusal.challenge(schemes, scopes, v.resource.metadataURL))
	}
	writeJSON(w, refusal.HTTPStatus, map[string]any{"error": refusal.Code, "error_description": refusal.Description})
}

// MetadataURL is where challenges say that the metadata is. It is empty if the identifier is not the API's address.
func (v *Verifier) MetadataURL() string { return v.resource.metadataURL }

// ServeMetadata answers with the metadata of RFC 9728 §3.2, for a server in which Protect does not see every path.
func (v *Verifier) ServeMetadata(w http.ResponseWriter, r *http.Request) {
	own, err := v.ownLogin(r.Context())
	if err != nil {
		v.Refuse(w, r, err)
		return
	}
	metadata := map[string]any{
		"resource":                          v.options.Resource,
		"authorization_servers":             []string{own.issuers[v.options.AdvertisedIssuer]},
		"bearer_methods_supported":          []string{"header"},
		"dpop_signing_alg_values_supported": proofAlgorithms,
		"dpop_bound_access_tokens_required": v.options.RequireDPoP,
	}
	if len(v.options.ScopesSupported) > 0 {
		metadata["scopes_supported"] = v.options.ScopesSupported
	}
	w.Header().Set("Cache-Control", "public, max-age=300")
	w.Header().Set("Access-Control-Allow-Origin", "*")
	writeJSON(w, http.StatusOK, metadata)
}

func writeJSON(w http.ResponseWriter, status int, body map[string]any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // It fails only if the caller has gone.
}
