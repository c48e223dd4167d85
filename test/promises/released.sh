#!/usr/bin/env bash
# Takes the first release's clients out of git's history.
#   released.sh pack              makes released.tar.gz, which released.test.ts runs in CI
#   released.sh test [language…]  runs that release's own tests of its clients against today's server
set -euo pipefail
cd "$(dirname "$0")/../.."
RELEASE=5a1ad89 ROOT=$PWD PATH=$PWD/node_modules/.bin:$PATH
task=${1:-}
[[ $task == pack || $task == test ]] || { echo "Usage: $0 pack | test [python] [go] [java] [rust]" >&2 && exit 2; }
shift

git cat-file -e "$RELEASE^{commit}" 2>/dev/null ||
  { echo "This checkout lacks commit $RELEASE. Use a full clone, or run: git fetch --unshallow" >&2 && exit 1; }
OLD=$(mktemp -d)
trap 'rm -rf "$OLD"' EXIT
git archive "$RELEASE" | tar -xC "$OLD"
cd "$OLD"
# Today's packages, except that the SDK among them must be the released one.
mkdir -p node_modules/@agentidp
for package in "$ROOT"/node_modules/* "$ROOT/node_modules/.bin"; do
  [[ $package == */@agentidp ]] || ln -s "$package" node_modules
done
ln -s ../../sdk/typescript node_modules/@agentidp/sdk

if [[ $task == pack ]]; then
  node -e 'import("./scripts/build/clients.ts").then(({ buildCli, buildSdk }) => Promise.all([buildCli(), buildSdk()]))'
  tar -czf "$ROOT/test/promises/released.tar.gz" --exclude '*.d.ts' \
    package.json actions dist/cli sdk/typescript/{package.json,src,dist}
  exit
fi

# The tests stay as they were, and only the stack that they start is today's.
sed -i.bak -e "s|../../scripts/stack/index.ts|$ROOT/local/index.ts|" \
  -e "s|../../scripts/stack/bundle.ts|$ROOT/local/workerd/bundle.ts|" test/support/{global-setup,own-stack}.ts
status=0
# These expect what has changed on purpose:
changed=(
  # The OpenAPI document has grown, so the generated files are no longer its copy.
  "SDK's models match the OpenAPI document"
  # An admin's reads no longer count toward the day's calls.
  "with the day's calls used up"
  "the server's own limit is reported"
  # That CLI refuses fields and built-in scopes that it does not know. released.test.ts has what still works.
  "is imported into another organization unchanged"
)
vitest run --project main test/sdk test/cli test/actions --testTimeout 300000 \
  --testNamePattern "^(?!.*($(IFS='|' && echo "${changed[*]}")))" || status=1
if (($#)); then
  test/conformance/build.sh "$@"
  # Two scenarios compare an SDK's record with the server's whole answer, which has gained these fields.
  added='acceptsDelegationFrom|limits|label'
  sed -i.bak "s/Object.entries(value)/&.filter(([name]) => !\/^($added)\$\/.test(name))/" test/conformance/driver.ts
  names=$(IFS='|' && echo "$*" | sed 's/python/Python/; s/go/Go/; s/java/Java/; s/rust/Rust/')
  vitest run --project conformance --testNamePattern "\b($names)\b" || status=1
fi
exit "$status"
