// Prints the subject of each token in the arguments that the guide's verify.go accepts, and "refused" for any other.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
)

func main() {
	ctx := context.Background()
	verifier, err := NewVerifier(ctx)
	if err != nil {
		log.Fatal(err)
	}
	for _, token := range os.Args[1:] {
		if claims, err := Verify(ctx, verifier, token); err == nil {
			fmt.Println(claims.Subject)
		} else {
			fmt.Println("refused")
		}
	}
}
