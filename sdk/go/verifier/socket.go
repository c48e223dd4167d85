package verifier

import (
	"context"
	"encoding/json"
	"net/http"
	"sync"
	"time"

	"agentidp"

	"github.com/coder/websocket"
)

const (
	// For this long, no call waits while a socket is being opened.
	headStart                            = 500 * time.Millisecond
	firstSocketPause, longestSocketPause = time.Second, 5 * time.Minute
	// A socket that lasted this long has worked, and is replaced at once.
	lasting = 30 * time.Second
	// Heartbeats come from the runtime, so now and then the object itself is asked.
	readEvery = 5 * time.Minute
	// For the first message, and for each heartbeat.
	longestSilence = 5 * time.Second
	largestMessage = 1 << 20
)

// feedSocket follows the feed over a WebSocket, for which the server need not stay awake. One goroutine uses it.
type feedSocket struct {
	feed      *revocations
	pingEvery time.Duration
	attempt   *attempt
	pause     time.Duration
	endedAt   time.Time
}

// attempt is one socket. Its times may be read once it has ended.
type attempt struct {
	opened, ended     chan struct{}
	openedAt, endedAt time.Time
}

func isClosed(signal chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// follow gives true when a socket that worked has ended, and false soon if there is none.
func (s *feedSocket) follow(ctx context.Context) bool {
	if s.attempt != nil && isClosed(s.attempt.ended) {
		s.awaitEnd()
	}
	if s.attempt == nil {
		if time.Since(s.endedAt) < s.pause {
			return false
		}
		started := &attempt{opened: make(chan struct{}), ended: make(chan struct{})}
		s.attempt = started
		go func() {
			s.run(ctx, func() { started.openedAt = time.Now(); close(started.opened) })
			started.endedAt = time.Now()
			close(started.ended)
		}()
		select {
		case <-started.opened:
		case <-started.ended:
		case <-time.After(headStart):
		}
	}
	if !isClosed(s.attempt.opened) {
		return false
	}
	s.awaitEnd()
	return true
}

// awaitEnd waits for the socket, if there is one, and sets the pause before the next.
func (s *feedSocket) awaitEnd() {
	last := s.attempt
	if last == nil {
		return
	}
	<-last.ended
	s.attempt, s.endedAt, s.pause = nil, last.endedAt, min(longestSocketPause, max(firstSocketPause, 2*s.pause))
	if isClosed(last.opened) && last.endedAt.Sub(last.openedAt) >= lasting {
		s.pause = 0
	}
}

// run reports no failure. Whatever is wrong with the server or the login, the waiting call meets it too.
func (s *feedSocket) run(ctx context.Context, onOpen func()) {
	ctx, end := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer end()
	silence := time.AfterFunc(longestSilence, end)
	defer silence.Stop()
	connection, err := s.dial(ctx)
	if err != nil {
		return
	}
	defer connection.CloseNow()

	// One read at a time, and one more if there was a reason for it while that was under way.
	messages, behind := make(chan []byte), make(chan struct{}, 1)
	catchUp := func() {
		select {
		case behind <- struct{}{}:
		default:
		}
	}
	helpers.Go(func() { defer end(); receive(ctx, connection, messages) })
	helpers.Go(func() { defer end(); s.readWhenBehind(ctx, behind) })

	var pingedAt time.Time
	// One at a time, so that it is known which ping a heartbeat answers.
	ping := func() {
		if pingedAt.IsZero() {
			pingedAt = time.Now()
			silence.Reset(longestSilence)
			if connection.Write(ctx, websocket.MessageText, []byte("ping")) != nil {
				end()
			}
		}
	}
	var pingIsDue <-chan time.Time
	for readAt := time.Now(); ; {
		select {
		case <-ctx.Done():
			return
		case <-pingIsDue:
			ping()
		case text := <-messages:
			message, err := parseMessage(text)
			switch {
			case err != nil:
				return
			case message.Type == "revocations":
				s.feed.add(&message.FeedPage, message.After)
				if pingIsDue == nil {
					pingIsDue = time.Tick(s.pingEvery)
					ping()
					onOpen()
				}
				if message.HasMore || message.Cursor != s.feed.position() {
					catchUp()
				}
			case message.Type == "heartbeat" && !pingedAt.IsZero():
				silence.Stop()
				// However late it is read, it was made after the ping. It vouches only for a copy that ends where it does.
				isLevel := message.Cursor == s.feed.position()
				if isLevel {
					s.feed.freshness.confirm(pingedAt)
				}
				if !isLevel || time.Since(readAt) >= readEvery {
					readAt = time.Now()
					catchUp()
				}
				pingedAt = time.Time{}
			}
		}
	}
}

func (s *feedSocket) dial(ctx context.Context) (*websocket.Conn, error) {
	token, err := s.feed.client.Tokens().Get(ctx, "")
	if err != nil {
		return nil, err
	}
	address, client := s.feed.client.FeedSocket(s.feed.position())
	header := http.Header{"Authorization": {"Bearer " + string(token.Value)}}
	connection, _, err := websocket.Dial(ctx, address, &websocket.DialOptions{HTTPClient: client, HTTPHeader: header})
	if err != nil {
		return nil, err
	}
	connection.SetReadLimit(largestMessage)
	return connection, nil
}

func (s *feedSocket) readWhenBehind(ctx context.Context, behind <-chan struct{}) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-behind:
			if s.feed.read(ctx, 0) != nil {
				return
			}
		}
	}
}

func receive(ctx context.Context, connection *websocket.Conn, messages chan<- []byte) {
	for {
		_, text, err := connection.Read(ctx)
		if err != nil {
			return
		}
		select {
		case messages <- text:
		case <-ctx.Done():
		}
	}
}

type feedMessage struct {
	Type  string `json:"type"`
	After string `json:"after"`
	agentidp.FeedPage
}

// parseMessage reads only the type of a message that is newer than this code, since its fields may have any form.
func parseMessage(text []byte) (message feedMessage, err error) {
	var kind struct{ Type string }
	if err = json.Unmarshal(text, &kind); err == nil && (kind.Type == "revocations" || kind.Type == "heartbeat") {
		err = json.Unmarshal(text, &message)
	}
	return message, err
}
