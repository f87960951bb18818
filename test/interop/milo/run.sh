#!/usr/bin/env bash
# Eclipse Milo, the stack that Ignition is built on. Needs Java 17 or later, and Maven.
set -euo pipefail
cd "$(dirname "$0")"
classpath=$(cd ../../.. && pwd)/.cache/milo.classpath
mvn --batch-mode --quiet dependency:build-classpath -Dmdep.outputFile="$classpath"
bash ../secure-server.sh java -cp "$(cat "$classpath")" MiloInterop.java
