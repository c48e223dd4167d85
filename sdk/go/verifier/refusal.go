package verifier

import (
	"net/http"
	"slices"
	"strings"
)

// Proxies refuse an answer whose headers are over a few KB, and a token can hold more scopes than that.
const longestScope = 1024

// Refusal is every error of Verify, VerifyToken, Require and Spend.
type Refusal struct {
	// HTTPStatus is the one to answer with: 401, 403, or 503 if tokens cannot be checked.
	HTTPStatus int
	// Code is missing_token, invalid_token, invalid_dpop_proof, insufficient_scope, insufficient_authorization or
	// temporarily_unavailable.
	Code string
	// Description is for the caller, and holds no secret.
	Description string
	// What the caller should ask for, if that is more than the route needs.
	scopes []string
	cause  error
}

func (r *Refusal) Error() string {
	if r.cause != nil {
		return "verifier: " + r.Description + ": " + r.cause.Error()
	}
	return "verifier: " + r.Description
}

// Unwrap gives the cause of a 503.
func (r *Refusal) Unwrap() error { return r.cause }

func unauthorized(code, description string) error {
	return &Refusal{HTTPStatus: http.StatusUnauthorized, Code: code, Description: description}
}

func missingToken() error {
	return unauthorized("missing_token", "Send an access token in the Authorization header")
}

func invalidToken(problem string) error { return unauthorized("invalid_token", "The token "+problem) }

func invalidProof(problem string) error {
	return unauthorized("invalid_dpop_proof", "The DPoP proof "+problem)
}

// Never a 401, whatever AgentIdP told the verifier: the caller's token may be fine.
func cannotCheck(cause error) *Refusal {
	return &Refusal{
		HTTPStatus:  http.StatusServiceUnavailable,
		Code:        "temporarily_unavailable",
		Description: "Tokens cannot be checked at the moment",
		cause:       cause,
	}
}

func checkScopes(needed, held []string) error {
	missing := slices.DeleteFunc(slices.Clone(needed), func(scope string) bool { return slices.Contains(held, scope) })
	if len(missing) == 0 {
		return nil
	}
	// An MCP client asks for just what a challenge names, so it would lose the scopes that it holds if they were left out.
	toAskFor := slices.Concat(held, missing)
	if len(strings.Join(toAskFor, " ")) > longestScope {
		toAskFor = needed
	}
	description := "The token lacks the scope " + strings.Join(missing, " ")
	return &Refusal{HTTPStatus: http.StatusForbidden, Code: "insufficient_scope", Description: description, scopes: toAskFor}
}

// challenge follows RFC 6750 §3, RFC 9449 §7.1 and RFC 9728 §5.1. The error is about the first of the schemes.
func (r *Refusal) challenge(schemes, scopes []string, metadataURL string) string {
	if r.scopes != nil {
		scopes = r.scopes
	}
	var challenges []string
	for index, scheme := range schemes {
		var parameters []string
		add := func(name, value string) {
			if value != "" {
				parameters = append(parameters, name+`="`+strings.Map(quotable, value)+`"`)
			}
		}
		// RFC 6750 §3.1: a caller that sent no token is told no error.
		if index == 0 && r.Code != "missing_token" {
			add("error", r.Code)
			add("error_description", r.Description)
		}
		if scheme == "DPoP" {
			add("algs", strings.Join(proofAlgorithms, " "))
		}
		add("scope", strings.Join(scopes, " "))
		add("resource_metadata", metadataURL)
		// RFC 6750 §3: a challenge has at least one parameter.
		if parameters == nil {
			add("realm", "api")
		}
		challenges = append(challenges, scheme+" "+strings.Join(parameters, ", "))
	}
	return strings.Join(challenges, ", ")
}

func quotable(letter rune) rune {
	if letter < ' ' || letter > '~' || letter == '"' || letter == '\\' {
		return '?'
	}
	return letter
}
