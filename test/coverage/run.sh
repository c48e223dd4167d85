#!/bin/sh
# npm run test:coverage. Its arguments go to vitest, to pick files or add a suite: -- --project vault
set -eu
export COVERAGE_DIR=.tools/coverage
rm -rf "$COVERAGE_DIR"
status=0
npm test -- "$@" || status=$?
node test/coverage/check.ts "$COVERAGE_DIR"
exit "$status"
