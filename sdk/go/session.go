package agentidp

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	largestAnswer = 32 << 20
	// Any date fits, and so many digits are longer than anyone waits.
	longestRetryAfter = 64
)

// The secret is behind a function and the tokens behind a pointer, so that fmt reaches neither.
type session struct {
	root               string
	base               string
	loginBase          string
	organizationIssuer *string
	clientID           string
	secret             func() string
	scopes             []string
	http               *http.Client
	timeout            time.Duration
	maxRetries         int
	maxRetryWait       time.Duration
	cache              *tokenCache
}

type call struct {
	method string
	// What the path is under, if that is not the API.
	base  string
	path  []string
	query url.Values
	// Values are sent as a form, and anything else as JSON.
	body   any
	public bool
	// For a POST that does no harm if it is done twice.
	repeatable bool
	timeout    time.Duration
	// A field that a true answer has. Without one, the answer must be empty.
	expects string
}

func fetch[T any](ctx context.Context, s *session, c call) (*T, error) {
	result := new(T)
	if err := s.call(ctx, c, result); err != nil {
		return nil, err
	}
	return result, nil
}

func perform(ctx context.Context, s *session, c call) error {
	_, err := fetch[struct{}](ctx, s, c)
	return err
}

func (s *session) call(ctx context.Context, c call, result any) *Error {
	if c.public {
		return s.send(ctx, c, "", result)
	}
	for isSecondTry := false; ; isSecondTry = true {
		token, err := s.token(ctx, "", nil)
		if err != nil {
			return err
		}
		err = s.send(ctx, c, token.Value, result)
		if err == nil || err.Code != "UNAUTHORIZED" || isSecondTry {
			return err
		}
		s.cache.forget(token.Value)
	}
}

func (s *session) send(ctx context.Context, c call, token Secret, result any) *Error {
	waitLeft, backoff := s.maxRetryWait, 200*time.Millisecond
	for retries := 0; ; retries++ {
		err := s.attempt(ctx, c, token, result)
		if err == nil {
			return nil
		}
		// A 429 was refused before it did anything. After any other failure, the call may have taken effect.
		isFault := err.Code == "NETWORK_ERROR" || slices.Contains([]int{502, 503, 504}, err.HTTPStatus)
		mayRepeat := err.HTTPStatus == 429 || (isFault && (c.method == http.MethodGet || c.repeatable))
		pause := *cmp.Or(err.RetryAfter, Ptr(backoff/2+rand.N(backoff/2)))
		if !mayRepeat || retries >= s.maxRetries || pause > waitLeft {
			return err
		}
		waitLeft, backoff = waitLeft-pause, min(backoff*2, time.Hour)
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return noAnswer(ctx, nil)
		}
	}
}

func (s *session) attempt(ctx context.Context, c call, token Secret, result any) *Error {
	ctx, cancel := context.WithTimeout(ctx, cmp.Or(c.timeout, s.timeout))
	defer cancel()
	request, invalid := c.request(ctx, cmp.Or(c.base, s.base))
	if invalid != nil {
		return invalid
	}
	if token != "" {
		request.Header.Set("Authorization", "Bearer "+string(token))
	}
	response, err := s.http.Do(request)
	if err != nil {
		return noAnswer(ctx, err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(io.LimitReader(response.Body, largestAnswer+1))
	if err != nil {
		return noAnswer(ctx, err)
	}
	if len(content) > largestAnswer {
		message := fmt.Sprintf("the server answered %d with more than 32 MiB", response.StatusCode)
		return &Error{Code: "UNEXPECTED_RESPONSE", Message: message, HTTPStatus: response.StatusCode}
	}
	return c.read(response, content, result)
}

func (c call) request(ctx context.Context, address string) (*http.Request, *Error) {
	for _, part := range c.path {
		// URL parsers resolve dots, which would lead to another route.
		if part == "" || part == "." || part == ".." {
			return nil, invalidArgument("an id must be text other than dots")
		}
		address += "/" + url.PathEscape(part)
	}
	var content []byte
	var err error
	contentType := "application/json"
	if form, isForm := c.body.(url.Values); isForm {
		content, contentType = []byte(form.Encode()), "application/x-www-form-urlencoded"
	} else if c.body != nil {
		if content, err = json.Marshal(c.body); err != nil {
			return nil, invalidArgument(err.Error())
		}
	}
	request, err := http.NewRequestWithContext(ctx, c.method, address, bytes.NewReader(content))
	if err != nil {
		return nil, invalidArgument(err.Error())
	}
	request.URL.RawQuery = c.query.Encode()
	if content != nil {
		request.Header.Set("Content-Type", contentType)
	}
	return request, nil
}

func (c call) read(response *http.Response, content []byte, result any) *Error {
	var fields map[string]any
	_ = json.Unmarshal(content, &fields) // What is not an object has none.
	failure := &Error{
		Code:       "UNEXPECTED_RESPONSE",
		Message:    fmt.Sprintf("the server answered %d with something other than AgentIdP's JSON", response.StatusCode),
		HTTPStatus: response.StatusCode,
		RequestID:  response.Header.Get("X-Request-Id"),
		RetryAfter: retryAfter(response.Header.Get("Retry-After")),
	}
	if response.StatusCode/100 == 2 {
		if (c.expects == "" && len(content) == 0) || (fields[c.expects] != nil && json.Unmarshal(content, result) == nil && isUsable(result)) {
			return nil
		}
		return failure
	}
	text := func(name string) string { value, _ := fields[name].(string); return value }
	if code := cmp.Or(text("code"), text("error")); code != "" {
		failure.Code, failure.Message = code, cmp.Or(text("message"), text("error_description"), code)
		failure.Details, _ = fields["details"].(map[string]any)
	}
	return failure
}

// RFC 9110 §10.2.3: seconds, or a date. Too many seconds are read as the most that fit.
func retryAfter(header string) *time.Duration {
	header = header[:min(len(header), longestRetryAfter)]
	if seconds, err := strconv.ParseUint(strings.TrimSpace(header), 10, 31); err == nil || errors.Is(err, strconv.ErrRange) {
		return Ptr(time.Duration(seconds) * time.Second)
	}
	if date, err := http.ParseTime(header); err == nil {
		return Ptr(max(0, time.Until(date)))
	}
	return nil
}

// queryOf takes one of the models' filter structs, whose fields all encode.
func queryOf(filters any) url.Values {
	encoded, _ := json.Marshal(filters)
	decoder := json.NewDecoder(bytes.NewReader(encoded))
	decoder.UseNumber()
	var fields map[string]any
	_ = decoder.Decode(&fields)
	query := url.Values{}
	for name, value := range fields {
		query.Set(name, fmt.Sprint(value))
	}
	return query
}
