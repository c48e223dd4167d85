#!/bin/sh
# Runs Prometheus, with these arguments, on a copy of prometheus.yml that names the server and has its token.
# Prometheus does not read either from the environment.
set -eu

refuse() {
  echo "Cannot scrape that address. PORT must be the server's port, and not 0; or set MONITORED_URL to an origin," \
    "such as https://id.example.com." >&2
  exit 1
}

url=${MONITORED_URL:-http://127.0.0.1:${PORT:-3000}}
url=${url%/}
scheme=${url%%://*}
target=${url#*://}
case $url in http://?* | https://?*) ;; *) refuse ;; esac
# This also keeps out whatever has a meaning to sed or in YAML.
case $target in *[!][A-Za-z0-9.:_-]* | *:0) refuse ;; esac

here=$(dirname "$0")
config=$(mktemp -d)
cp "$here/alerts.yml" "$config"
sed -e "s/scheme: https/scheme: $scheme/" -e "s/\[id\.example\.com\]/[\"$target\"]/" \
  "$here/prometheus.yml" >"$config/prometheus.yml"
# A server that has no METRICS_TOKEN takes any.
printf %s "${METRICS_TOKEN:-none}" >"$config/metrics-token"
exec prometheus --config.file="$config/prometheus.yml" "$@"
