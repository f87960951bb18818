#!/usr/bin/env bash
# Installs the package in each of the ways that users do. Only what is committed reaches the git install.
set -euo pipefail
cd "$(dirname "$0")/../.."
bash test/support/need-packages.sh ccache git
NODE_20=$(bash test/package/other-node.sh 20)
NODE_24=$(bash test/package/other-node.sh 24)
# npm 12 runs no install script unless it is allowed to. The installs on Node 24 use it.
NPM_12=$PWD/.cache/npm-12/node_modules/.bin
[[ -x $NPM_12/npm ]] || npm install --silent --no-save --prefix .cache/npm-12 npm@12
export NODE_20 NODE_24 NPM_12
# Each install compiles SQLite and the addon anew: bearable with a cache and no optimiser.
export CFLAGS=-O0 CXXFLAGS=-O0
export CC="ccache gcc" CXX="ccache g++" CCACHE_DIR=$PWD/.cache/ccache
export CCACHE_NOHASHDIR=1 CCACHE_BASEDIR=/ CCACHE_SLOPPINESS=include_file_mtime,include_file_ctime JOBS=max
export npm_config_prefer_offline=true npm_config_audit=false npm_config_fund=false
SUITE=package npm run --silent jest -- "$@"
