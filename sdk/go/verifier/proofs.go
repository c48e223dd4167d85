package verifier

import (
	"context"
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rsa"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"

	"github.com/golang-jwt/jwt/v5"
)

const (
	// How far a proof's iat may be from now, either way.
	proofWindow    = time.Minute
	longestProof   = 16 << 10
	longestProofID = 256
	// RFC 7518 §3.3 sets the least. The most keeps a caller from choosing how long a check takes.
	fewestRSABits, mostRSABits = 2048, 8192
)

var (
	proofAlgorithms = []string{"ES256", "EdDSA", "Ed25519", "RS256", "PS256"}
	proofParser     = jwt.NewParser(jwt.WithValidMethods(proofAlgorithms), jwt.WithStrictDecoding())
)

// ed25519Method is EdDSA under the name that RFC 9864 gives it. golang-jwt finds methods only in its own registry.
type ed25519Method struct{ jwt.SigningMethod }

func (ed25519Method) Alg() string { return "Ed25519" }

func init() {
	if jwt.GetSigningMethod("Ed25519") == nil {
		jwt.RegisterSigningMethod("Ed25519", func() jwt.SigningMethod { return ed25519Method{jwt.SigningMethodEdDSA} })
	}
}

// A ProofStore records a proof's id until a time, and says whether it was new. It must do both in one step.
type ProofStore func(ctx context.Context, id string, until time.Time) (isNew bool, err error)

// usedProofs has two generations, so that forgetting costs nothing. Each lasts as long as a proof can.
type usedProofs struct {
	mutex             sync.Mutex
	current, previous map[[sha256.Size]byte]bool
	turnedAt          time.Time
}

func (u *usedProofs) add(_ context.Context, id string, _ time.Time) (bool, error) {
	key := sha256.Sum256([]byte(id))
	u.mutex.Lock()
	defer u.mutex.Unlock()
	// By the wall clock, since that is the one by which a proof gets too old.
	if now := time.Now().Round(0); now.Sub(u.turnedAt) > 2*proofWindow {
		u.previous, u.current, u.turnedAt = u.current, map[[sha256.Size]byte]bool{}, now
	}
	if u.current[key] || u.previous[key] {
		return false, nil
	}
	u.current[key] = true
	return true, nil
}

// readProof gives a proof's claims, and the thumbprint of the key that signed it.
func readProof(request *http.Request) (jwt.MapClaims, string, error) {
	proofs := request.Header.Values("DPoP")
	if len(proofs) == 0 {
		return nil, "", invalidProof("is missing")
	}
	if len(proofs[0]) > longestProof {
		return nil, "", invalidProof(fmt.Sprintf("is longer than %d characters", longestProof))
	}
	var thumbprint []byte
	claims := jwt.MapClaims{}
	proof, err := proofParser.ParseWithClaims(proofs[0], claims, func(proof *jwt.Token) (any, error) {
		encoded, _ := json.Marshal(proof.Header["jwk"]) // It was read from JSON.
		key, err := publicKey(encoded)
		if err != nil || !isFitForProofs(key.Key) || proof.Header["crit"] != nil {
			return nil, errNoKey
		}
		thumbprint, err = key.Thumbprint(crypto.SHA256)
		return key.Key, err
	})
	if err != nil || len(proofs) > 1 || !hasType(proof, "dpop+jwt") {
		return nil, "", invalidProof("must be one JWT of type dpop+jwt, signed by the public key in its header")
	}
	return claims, base64.RawURLEncoding.EncodeToString(thumbprint), nil
}

func isFitForProofs(key any) bool {
	switch key := key.(type) {
	case *rsa.PublicKey:
		return key.N.BitLen() >= fewestRSABits && key.N.BitLen() <= mostRSABits
	case *ecdsa.PublicKey:
		return key.Curve == elliptic.P256()
	}
	return true
}

// checkProof follows RFC 9449 §4.3.
func (v *Verifier) checkProof(request *http.Request, token, boundTo string) error {
	addresses, err := v.resource.addressesOf(request)
	if err != nil {
		return err
	}
	claims, thumbprint, err := readProof(request)
	if err != nil {
		return err
	}
	text := func(name string) string { value, _ := claims[name].(string); return value }
	named, err := url.Parse(text("htu"))
	seconds, _ := claims["iat"].(float64)
	// Compared as a float, since a number that is too large for a time becomes any time at all.
	offset := seconds - float64(time.Now().UnixMilli())/1000
	hash := sha256.Sum256([]byte(token))
	switch {
	case text("jti") == "" || len(text("jti")) > longestProofID:
		return invalidProof("must have a jti")
	case text("htm") != request.Method:
		return invalidProof("must have " + request.Method + " as htm")
	case err != nil || !isAddress(named) || !slices.Contains(addresses, originOf(named)+pathOf(named)):
		return invalidProof("must have " + addresses[0] + " as htu")
	case max(offset, -offset) > proofWindow.Seconds():
		return invalidProof("must have the present time as iat")
	case text("ath") != base64.RawURLEncoding.EncodeToString(hash[:]):
		return invalidProof("must have the token's hash as ath")
	case thumbprint != boundTo:
		return invalidProof("is not by the key that the token is bound to")
	}

	until := time.UnixMilli(int64(seconds * 1000)).Add(proofWindow)
	isNew, err := v.options.ProofStore(request.Context(), boundTo+" "+text("jti"), until)
	if err != nil {
		return cannotCheck(err)
	}
	if !isNew {
		return invalidProof("has been used")
	}
	return nil
}
