package agentidp

import (
	"cmp"
	"context"
	"iter"
	"net/http"
	"time"
)

// The time that the server takes grows with the log.
const verifyTimeout = 5 * time.Minute

// Audit reads and checks the audit log.
type Audit struct{ session *session }

// Query gives one page: newest first or, with After, oldest first.
func (a Audit) Query(ctx context.Context, query AuditQuery) (*Page[AuditEvent], error) {
	return fetch[Page[AuditEvent]](ctx, a.session, listing(query, "audit"))
}

// All goes through every page.
func (a Audit) All(ctx context.Context, query AuditQuery) iter.Seq2[AuditEvent, error] {
	if query.After == nil {
		return all(ctx, a.session, query, func(event AuditEvent) string { return event.EventID }, "audit")
	}
	// By sequence number, because with After the server stops counting at 10,000.
	query.Limit = cmp.Or(query.Limit, 100)
	return func(yield func(AuditEvent, error) bool) {
		for next := query; ; {
			page, err := a.Query(ctx, next)
			if err != nil {
				yield(AuditEvent{}, err)
				return
			}
			for _, event := range page.Data {
				if !yield(event, nil) {
					return
				}
				next.Page, next.Offset, next.After = 1, nil, &event.Sequence
			}
			if len(page.Data) < page.Limit {
				return
			}
		}
	}
}

// Get reads an event.
func (a Audit) Get(ctx context.Context, eventID string) (*AuditEvent, error) {
	return fetch[AuditEvent](ctx, a.session, call{method: http.MethodGet, path: []string{"audit", eventID}, expects: "eventId"})
}

// Verify has the server check the hash chain.
func (a Audit) Verify(ctx context.Context, dates DateRange) (*AuditVerification, error) {
	path := []string{"audit", "verify"}
	request := call{method: http.MethodGet, path: path, query: queryOf(dates), timeout: verifyTimeout, expects: "verified"}
	return fetch[AuditVerification](ctx, a.session, request)
}
