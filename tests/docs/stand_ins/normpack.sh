#!/usr/bin/env bash
# The command in NORMPACK, with runs that end at a gap and never by the clock.
case $1 in
  solve | sweep | compare)
    set -- "$@" --set solver.time_limit=inf --set solver.threads=1
    [[ -n ${OUTPUT_IS_SHOWN:-} ]] || set -- "$@" --set solver.gap=0.05
    ;;
esac
exec "$NORMPACK" "$@"
