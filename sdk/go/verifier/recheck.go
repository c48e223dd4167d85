package verifier

import (
	"io"
	"net/http"
	"time"
)

// An ordinary request is over by then, and so costs no second check.
const recheckAfter = time.Second

// Recheck gives a *Refusal if the token of a request that Protect has let through has since expired or been revoked.
// Call it for each message of a WebSocket or a stream.
func (v *Verifier) Recheck(request *http.Request) error {
	ctx := request.Context()
	admitted, _ := ctx.Value(admissionKey{}).(admission)
	if admitted.by != v {
		return missingToken()
	}
	_, token := splitAuthorization(admitted.authorization)
	claims, err := v.readClaims(ctx, token)
	if err != nil {
		return err
	}
	// This very request may have spent an approved token, which revokes it.
	if claims.ApprovalID != "" {
		return nil
	}
	_, err = v.admit(ctx, token, claims, nil)
	return err
}

// watchedBody is for a caller that begins a request before it is stopped, and says what it wants afterwards.
type watchedBody struct {
	io.ReadCloser
	recheck   func() error
	checkedAt time.Time
	refusal   error
}

// watchBody changes the request, which must be Protect's own copy.
func (v *Verifier) watchBody(request *http.Request) *http.Request {
	if request.Body != nil && request.Body != http.NoBody {
		request.Body = &watchedBody{request.Body, func() error { return v.Recheck(request) }, time.Now(), nil}
	}
	return request
}

func (b *watchedBody) Read(buffer []byte) (int, error) {
	if b.refusal != nil {
		return 0, b.refusal
	}
	count, err := b.ReadCloser.Read(buffer)
	if now := time.Now(); elapsed(b.checkedAt, now) >= recheckAfter {
		if b.checkedAt, b.refusal = now, b.recheck(); b.refusal != nil {
			return 0, b.refusal
		}
	}
	return count, err
}
