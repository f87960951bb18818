#!/usr/bin/env bash
# Fetches the broker's jars and the example consumer's client into .cache/.
set -euo pipefail
cd "$(dirname "$0")/../.."
command -v mvn >/dev/null || bash test/support/need-packages.sh maven default-jdk-headless
command -v openssl >/dev/null || bash test/support/need-packages.sh openssl
bash test/interop/python.sh test/brokers >/dev/null
if ! cmp -s test/brokers/pom.xml .cache/kafka/pom.xml; then
  rm -rf .cache/kafka
  mvn -q -B -f test/brokers/pom.xml dependency:copy-dependencies -DoutputDirectory="$PWD/.cache/kafka"
  cp test/brokers/pom.xml .cache/kafka/
fi
