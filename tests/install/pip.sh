#!/usr/bin/env bash
# A wheel that pip builds gives the package and the command, far from the sources.
# shellcheck source=/dev/null
source "$(dirname "$0")/common.sh"
