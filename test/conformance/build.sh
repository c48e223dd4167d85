#!/usr/bin/env bash
# Lints and packages the SDKs that are named, or all four. Then it builds each one's driver, README example and portal
# snippet from that package, in .tools/sdks.
set -euo pipefail
cd "$(dirname "$0")/../.."
ROOT=$PWD TESTS=$PWD/test/conformance PATH=$PWD/node_modules/.bin:$PATH

# The README's first block in its own language.
example() { awk -v fence='```'"$1" 'inside && /^```/ { exit } inside; $0 == fence { inside = 1 }' "$ROOT/sdk/$1/README.md"; }
snippet() { node -p "require('$ROOT/dashboard/src/portal/snippets.ts').SNIPPETS.$1[0].code"; }

build_python() {
  # The oldest that the SDK supports, where pyenv has it.
  local python=python3 prefix
  if prefix=$(pyenv prefix 3.9 2>/dev/null); then python=$prefix/bin/python; fi
  # A venv's scripts name its path, so one that was moved, or whose Python has gone, is made again.
  if [ "$(cat "$OUT/venv/made-at" 2>/dev/null)" != "$OUT $python" ] || ! "$OUT/venv/bin/pip" --version &>/dev/null; then
    "$python" -m venv --clear "$OUT/venv"
    echo "$OUT $python" >"$OUT/venv/made-at"
  fi
  export PATH="$OUT/venv/bin:$PATH" PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
  pip wheel --no-deps --wheel-dir "$OUT" ./sdk/python
  pip install --no-compile --requirement "$TESTS/python/requirements.txt" "$OUT"/*.whl
  pip install --force-reinstall --no-deps "$OUT"/*.whl
  example python >"$OUT/example.py"
  snippet Python >"$OUT/snippet.py"
  cd sdk/python
  ruff check --no-cache .
  ruff format --no-cache --check .
  ruff check --no-cache --config pyproject.toml "$TESTS/python" "$ROOT/test/clients/python"
  mypy --cache-dir "$OUT/mypy" src "$OUT/example.py"
  cd "$ROOT/examples/python-delegation"
  ruff check --no-cache .
  ruff format --no-cache --check .
  mypy --cache-dir "$OUT/mypy" .
}

build_go() {
  # The compiler and the linters run for a moment, so collecting their garbage is time lost.
  export GOGC=off GOMEMLIMIT=1GiB
  GOBIN=$OUT go install honnef.co/go/tools/cmd/staticcheck@v0.7.0
  example go >"$OUT/example.go"
  for module in "$ROOT/sdk/go" "$ROOT/sdk/go/verifier" "$TESTS/go"; do
    cd "$module"
    gofmt -d . | (! grep .)
    go vet ./...
    "$OUT/staticcheck" ./...
  done
  go build -race -o "$OUT/" ./driver
  go build -o "$OUT/" ./others
  cd "$OUT"
  rm -f go.mod
  go mod init example
  go mod edit -require agentidp@v0.0.0 -replace agentidp="$ROOT/sdk/go"
  go build -o example example.go
  snippet Go >snippet.go
  go build -o snippet snippet.go
}

build_java() {
  # These run too briefly for the optimizing compiler to pay.
  local brief=(-XX:TieredStopAtLevel=1 -XX:+UseSerialGC)
  export MAVEN_OPTS="${MAVEN_OPTS:-} ${brief[*]}"
  rm -rf "$OUT/lib"
  mvn --batch-mode --quiet -f sdk/java install
  mvn --batch-mode --quiet -f "$TESTS/java" dependency:copy-dependencies -DoutputDirectory="$OUT/lib"
  example java >"$OUT/Example.java"
  snippet Java >"$OUT/Snippet.java"
  javac "${brief[@]/#/-J}" -encoding UTF-8 -Werror -classpath "$OUT/lib/*" -d "$OUT" "$OUT"/*.java "$TESTS"/java/*.java
}

build_rust() {
  export CARGO_TARGET_DIR=$OUT/target CARGO_TERM_QUIET=true
  rustfmt --edition 2024 --config-path sdk/rust --check sdk/rust/src/lib.rs "$TESTS/rust/src/bin/driver.rs"
  cargo package --manifest-path sdk/rust/Cargo.toml --no-verify --allow-dirty --exclude-lockfile
  cp -R "$TESTS/rust/." "$OUT"
  example rust >"$OUT/src/bin/example.rs"
  snippet Rust >"$OUT/src/bin/snippet.rs"
  cd "$OUT"
  tar -xmzf target/package/agentidp-*.crate
  # Clippy is the compiler here, since `cargo clippy` would go through every dependency a second time.
  RUSTC_WORKSPACE_WRAPPER=clippy-driver RUSTFLAGS="${RUSTFLAGS:-} -D warnings" cargo build --workspace
}

for language in ${@:-python go java rust}; do
  echo "Building the $language SDK (at $SECONDS s)"
  mkdir -p ".tools/sdks/$language"
  # Without links, so that checkouts that share .tools agree on the path.
  OUT=$(cd ".tools/sdks/$language" && pwd -P)
  ("build_$language")
done
