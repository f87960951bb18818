#!/usr/bin/env bash
# Runs a client against a server with the default security, set up as the manual says. The client
# gets the URL and a folder that holds client.pem, client.key (PKCS #8) and server.der. It logs in
# as `interop`, with the password in INTEROP_PASSWORD.
set -euo pipefail
pci9111=(node "$(cd "$(dirname "$0")/../.." && pwd)/dist/cli/main.js")
folder=$(mktemp -d)
server=
trap '[[ -n $server ]] && kill "$server" && wait "$server"; rm -rf "$folder"' EXIT

cat >"$folder/settings.yaml" <<'YAML'
server: { port: 0 }
cards:
  - name: Card0
    model: HR
    backend: simulator
    acquisition: { lastInput: 1, scanRateHz: 1000 }
    simulator:
      signals:
        0: { kind: counter }
        1: { kind: dc, volts: 2.5 }
YAML
config=(--config "$folder/settings.yaml")
"${pci9111[@]}" serve "${config[@]}" >"$folder/stdout.txt" &
server=$!

openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=interop \
  -addext subjectAltName=URI:urn:interop,DNS:localhost \
  -addext keyUsage=digitalSignature,nonRepudiation,keyEncipherment,dataEncipherment,keyCertSign \
  -addext extendedKeyUsage=clientAuth \
  -keyout "$folder/client.key" -out "$folder/client.pem" 2>/dev/null
INTEROP_PASSWORD=$(openssl rand -base64 18)
export INTEROP_PASSWORD
"${pci9111[@]}" user add interop --role operator "${config[@]}" <<<"$INTEROP_PASSWORD"
"${pci9111[@]}" cert trust "$folder/client.pem" "${config[@]}"

until url=$(grep -om1 'opc\.tcp://[^ ]*' "$folder/stdout.txt"); do
  kill -0 "$server"
  ((SECONDS < 180))
  sleep 0.2
done
cp "$folder/data/certificates/own/certificate.der" "$folder/server.der"
INTEROP_URL=$url INTEROP_FOLDER=$folder "$@"
