package verifier

import (
	"context"
	"sync"
	"time"
)

const pauseAfterFailure = time.Second

// elapsed goes by the clock that shows more: the monotonic one stops while the machine sleeps, and the other can be set back.
func elapsed(from, to time.Time) time.Duration {
	return max(to.Sub(from), to.Round(0).Sub(from.Round(0)))
}

// freshness knows how old a copy of the server's state is, and has it read again when it is too old.
type freshness struct {
	read func(context.Context) error

	mutex sync.Mutex
	// The copy holds all that happened before this time.
	asOf     time.Time
	reading  chan struct{}
	failedAt time.Time
	failure  error
}

// ensure returns once the copy is no older than maxAge was at the time of the call, or refuses with a 503.
func (f *freshness) ensure(ctx context.Context, maxAge time.Duration) error {
	calledAt := time.Now()
	// A read that was already under way may be too old when it ends.
	for {
		reading, err := f.readUnlessFresh(calledAt, maxAge)
		if reading == nil {
			return err
		}
		select {
		case <-reading:
		case <-ctx.Done():
			return cannotCheck(ctx.Err())
		}
	}
}

func (f *freshness) readUnlessFresh(at time.Time, maxAge time.Duration) (<-chan struct{}, error) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !f.asOf.IsZero() && elapsed(f.asOf, at) <= maxAge {
		return nil, nil
	}
	if time.Since(f.failedAt) < pauseAfterFailure {
		return nil, cannotCheck(f.failure)
	}
	if f.reading == nil {
		f.reading = make(chan struct{})
		go f.refresh()
	}
	return f.reading, nil
}

// Others may be waiting for the read too, so it outlasts the caller that began it. Each of its calls has a timeout.
func (f *freshness) refresh() {
	startedAt := time.Now()
	err := f.read(context.Background())
	if err == nil {
		f.confirm(startedAt)
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if err != nil {
		f.failedAt, f.failure = time.Now(), err
	}
	close(f.reading)
	f.reading = nil
}

func (f *freshness) confirm(asOf time.Time) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if asOf.After(f.asOf) {
		f.asOf = asOf
	}
}

func (f *freshness) distrust() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.asOf = time.Time{}
}
