package verifier

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

const (
	wellKnown  = "/.well-known/oauth-protected-resource"
	longestURL = 64 << 10
)

// resource is what the protected API is called, and where it is.
type resource struct {
	identifier string
	// Where callers reach the server's /. The origin is empty if that is not known, and a proxy strips the prefix.
	origin, prefix string
	metadataURL    string
	metadataPaths  []string
}

func newResource(identifier, publicURL string) (*resource, error) {
	named, err := url.Parse(identifier)
	if err != nil || named.Scheme == "" || named.User != nil || strings.Contains(identifier, "#") {
		return nil, errors.New("verifier: Resource must be the API's identifier, which is a URI")
	}
	r := &resource{identifier: normalIdentifier(identifier)}
	path := ""
	if isAddress(named) {
		r.origin, path = originOf(named), strings.TrimRight(pathOf(named), "/")
	}
	if publicURL != "" {
		public, err := url.Parse(publicURL)
		if err != nil || !isAddress(public) || public.User != nil || strings.ContainsAny(publicURL, "?#") {
			return nil, errors.New("verifier: PublicURL must be an http or https URL, without credentials or a query")
		}
		r.origin, r.prefix = originOf(public), strings.TrimRight(pathOf(public), "/")
	}
	innerPath := path
	if strings.HasPrefix(path+"/", r.prefix+"/") {
		innerPath = path[len(r.prefix):]
	}
	// RFC 9728 §3.1: the well-known part goes between the host and the identifier's path. A proxy that passes on only
	// its prefix would not send that here, so challenges name a place under the prefix (§5.1).
	r.metadataPaths = []string{wellKnown + path, wellKnown + innerPath}
	// §3.3: clients discard metadata that is anywhere but at the identifier's own origin.
	if isAddress(named) && originOf(named) == r.origin {
		r.metadataURL = r.origin + r.prefix + wellKnown + innerPath + queryOf(named)
	}
	return r, nil
}

func (r *resource) isAudienceOf(claims *Claims) bool {
	return slices.ContainsFunc(claims.Audience, func(audience string) bool {
		return audience == r.identifier || normalIdentifier(audience) == r.identifier
	})
}

// addressesOf gives what the caller may have called. Never from Host, Forwarded or X-Forwarded-*, which it can choose.
func (r *resource) addressesOf(request *http.Request) ([]string, error) {
	if r.origin == "" {
		return nil, cannotCheck(errors.New("to check DPoP proofs, this verifier needs the option PublicURL"))
	}
	switch path := requestPath(request); path {
	case "":
		// A bare origin matches no proof.
		return []string{r.origin}, nil
	case "/":
		// A proxy turns both /svc and /svc/ into /.
		return []string{r.origin + r.prefix + "/", r.origin + r.prefix}, nil
	default:
		return []string{r.origin + r.prefix + path}, nil
	}
}

func (r *resource) isMetadataRequest(request *http.Request) bool {
	return (request.Method == http.MethodGet || request.Method == http.MethodHead) &&
		strings.Contains(request.URL.Path, wellKnown) &&
		slices.Contains(r.metadataPaths, strings.TrimRight(requestPath(request), "/"))
}

// requestPath is the path as it arrived, before http.StripPrefix or a router changed it. It is empty if it cannot be read.
func requestPath(request *http.Request) string {
	// A request that no server has read has no RequestURI.
	target := cmp.Or(request.RequestURI, request.URL.RequestURI())
	if len(target) > longestURL {
		return ""
	}
	address, err := url.ParseRequestURI(target)
	if err != nil || !strings.HasPrefix(pathOf(address), "/") {
		return ""
	}
	return pathOf(address)
}

func isAddress(address *url.URL) bool {
	return (address.Scheme == "http" || address.Scheme == "https") && address.Host != ""
}

func originOf(address *url.URL) string {
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[address.Scheme]
	return address.Scheme + "://" + strings.TrimSuffix(strings.ToLower(address.Host), defaultPort)
}

func queryOf(address *url.URL) string {
	if address.RawQuery == "" {
		return ""
	}
	return "?" + address.RawQuery
}

var (
	escapeOrUnfit = regexp.MustCompile(`%[[:xdigit:]]{2}|[^%\w.~!$&'()*+,;=:@/-]+`)
	unreserved    = regexp.MustCompile(`^[\w.~-]$`)
)

// pathOf spells a path in one way (RFC 3986 §6.2.2), since clients and frameworks differ in what they escape.
func pathOf(address *url.URL) string {
	// EscapedPath alone turns %2F into a slash if anything else in the path lacks an escape.
	path := cmp.Or(address.RawPath, address.EscapedPath(), "/")
	return escapeOrUnfit.ReplaceAllStringFunc(path, func(written string) string {
		text, _ := url.PathUnescape(written) // The pattern finds only whole escapes.
		if unreserved.MatchString(text) {
			return text
		}
		var escaped strings.Builder
		for _, octet := range []byte(text) {
			fmt.Fprintf(&escaped, "%%%02X", octet)
		}
		return escaped.String()
	})
}

// normalIdentifier is the form in which AgentIdP compares identifiers: as URLs, without a trailing slash. Escapes stay
// as they are written, because two identifiers that differ in them are two resources there.
func normalIdentifier(identifier string) string {
	address, err := url.Parse(identifier)
	if err != nil || address.Scheme == "" || address.User != nil || address.Fragment != "" {
		return identifier
	}
	start, _, _ := strings.Cut(identifier[len(address.Scheme):], "?")
	if isAddress(address) {
		_, path, _ := strings.Cut(strings.TrimPrefix(start, "://"), "/")
		start = originOf(address) + "/" + path
	} else {
		start = address.Scheme + start
	}
	return strings.TrimRight(start, "/") + queryOf(address)
}
