package verifier

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"time"

	"agentidp"
)

const (
	longestWait = 25 * time.Second
	retryPause  = 500 * time.Millisecond
	// After refusals in a row.
	longestRetryPause = 15 * time.Second
	sweepEvery        = time.Minute
	// An entry is kept past its end, in case this machine's clock is set back.
	keptLonger = time.Minute
)

// subject is what an entry of the feed is about.
type subject struct{ kind, id string }

var everyToken = subject{kind: "organization"}

// A kind of entry that is newer than this code ends every earlier token, and agents get new ones.
func subjectOf(entry agentidp.FeedEntry) subject {
	ids := map[string]string{"token": entry.JTI, "agent": entry.AgentID, "resource": entry.Resource, "partner": entry.PartnerID}
	if id := ids[entry.Type]; id != "" {
		return subject{entry.Type, id}
	}
	return everyToken
}

func subjectsOf(claims *Claims) []subject {
	subjects := []subject{everyToken}
	add := func(kind string, ids ...string) {
		for _, id := range ids {
			subjects = append(subjects, subject{kind, id})
		}
	}
	add("token", claims.ID)
	add("token", claims.Ancestors...)
	add("agent", claims.chain()...)
	add("resource", claims.Audience...)
	add("resource", claims.AncestorAudience...)
	if user, isPartners := strings.CutPrefix(claims.Subject, "partner:"); isPartners {
		partnerID, _, _ := strings.Cut(user, ":")
		add("partner", partnerID)
	}
	return subjects
}

type revocation struct {
	epoch     int64
	keepUntil time.Time
}

// revocations is a copy of the organization's revocation feed.
type revocations struct {
	client    agentidp.VerifierClient
	maxAge    time.Duration
	freshness freshness

	mutex   sync.RWMutex
	entries map[subject]revocation
	// The copy holds every entry up to here.
	cursor  string
	sweptAt time.Time
}

func newRevocations(client agentidp.VerifierClient, maxAge time.Duration) *revocations {
	r := &revocations{client: client, maxAge: maxAge, entries: map[subject]revocation{}, cursor: "0"}
	r.freshness.read = func(ctx context.Context) error { return r.read(ctx, 0) }
	return r
}

// isRevoked refuses with a 503 if the copy is too old and cannot be brought up to date.
func (r *revocations) isRevoked(ctx context.Context, claims *Claims) (bool, error) {
	if err := r.freshness.ensure(ctx, r.maxAge); err != nil {
		return false, err
	}
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	return slices.ContainsFunc(subjectsOf(claims), func(each subject) bool {
		entry, isListed := r.entries[each]
		return isListed && entry.epoch > claims.Epoch
	}), nil
}

func (r *revocations) position() string {
	r.mutex.RLock()
	defer r.mutex.RUnlock()
	return r.cursor
}

// add keeps the page's entries, and takes its cursor only if no entry lies between the copy and the page.
func (r *revocations) add(page *agentidp.FeedPage, after string) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, entry := range page.Data {
		about := subjectOf(entry)
		known := r.entries[about]
		known.epoch = max(known.epoch, entry.Epoch)
		if keepUntil := entry.ExpiresAt.Add(keptLonger); keepUntil.After(known.keepUntil) {
			known.keepUntil = keepUntil
		}
		r.entries[about] = known
	}
	if after == r.cursor {
		r.cursor = page.Cursor
	}
	if now := time.Now(); now.Sub(r.sweptAt) >= sweepEvery {
		r.sweptAt = now
		maps.DeleteFunc(r.entries, func(_ subject, entry revocation) bool { return entry.keepUntil.Before(now) })
	}
}

// read goes to the feed's end, and confirms the copy. If it is there already, the server waits that long for news.
func (r *revocations) read(ctx context.Context, wait time.Duration) error {
	for after := r.position(); ; wait = 0 {
		asOf := time.Now()
		page, err := r.client.ReadFeed(ctx, after, wait)
		if err != nil {
			return err
		}
		r.add(page, after)
		if page.HasMore {
			after = page.Cursor
			continue
		}
		// An answer may be read long after it was made. All that is known is that an empty one took the whole wait.
		if page.Cursor == after {
			asOf = asOf.Add(min(wait, time.Since(asOf)))
		}
		r.freshness.confirm(asOf)
		return nil
	}
}

// follow hears of each revocation at once: over a socket or, while there is none, by a call that waits at the server.
func (r *revocations) follow(ctx context.Context, onError func(error)) {
	interval := min(longestWait, max(time.Second, (r.maxAge/3).Truncate(time.Second)))
	socket := &feedSocket{feed: r, pingEvery: interval}
	defer socket.awaitEnd()
	isConnected, refusalPause := false, retryPause
	for ctx.Err() == nil {
		// After a socket or a failure, the first read does not wait, so that the copy is soon known to be fresh.
		wait := time.Duration(0)
		if isConnected && !socket.follow(ctx) {
			wait = interval
		}
		err := r.read(ctx, wait)
		if isConnected = err == nil; isConnected || ctx.Err() != nil {
			refusalPause = retryPause
			continue
		}
		pause := retryPause
		if failure := new(agentidp.Error); !errors.As(err, &failure) || !failure.Transient() {
			// A refusal may itself mean a revocation: suspending an organization ends the verifier's token too.
			r.freshness.distrust()
			// A fault is soon over. A refusal lasts until someone acts, and each one is an audit event.
			pause, refusalPause = refusalPause, min(longestRetryPause, 2*refusalPause)
		}
		onError(err)
		select {
		case <-time.After(pause + rand.N(pause)):
		case <-ctx.Done():
		}
	}
}
