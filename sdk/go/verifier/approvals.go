package verifier

import (
	"context"
	"errors"
	"net/http"
	"slices"
)

// Approval says that a person must have approved the token for an action of this type. The API still has to compare
// the action's fields with the call.
type Approval struct {
	Type string
	// Spend uses the token up, so that it works for this one call. It costs a call to AgentIdP.
	Spend bool
}

// Require gives a *Refusal unless a person has approved the caller's token for such an action.
func (v *Verifier) Require(ctx context.Context, caller *Caller, approval Approval) error {
	isOfType := func(detail map[string]any) bool { return detail["type"] == approval.Type }
	if caller == nil || !slices.ContainsFunc(caller.AuthorizationDetails, isOfType) {
		return notApproved(" for an action of the type " + approval.Type)
	}
	if approval.Spend {
		return v.Spend(ctx, caller)
	}
	return nil
}

// Spend uses up the caller's approved token, or gives a *Refusal if another call has. Do it before you act.
func (v *Verifier) Spend(ctx context.Context, caller *Caller) error {
	if caller == nil || caller.Claims.ApprovalID == "" {
		return notApproved("")
	}
	if caller.token == nil {
		return cannotCheck(errors.New("the caller must be one that a verifier gave"))
	}
	answer, err := v.client.Tokens().Spend(ctx, caller.token())
	if err != nil {
		return cannotCheck(err)
	}
	if !answer.Active {
		return invalidToken("has been used, or revoked")
	}
	return nil
}

// It is not insufficient_scope, on which an MCP client would log in again, to no effect.
func notApproved(action string) error {
	description := "The token lacks a person's approval" + action
	return &Refusal{HTTPStatus: http.StatusForbidden, Code: "insufficient_authorization", Description: description}
}
