#!/usr/bin/env bash
# mpirun on any machine, for any user. If the build has no MPI, the program runs alone.
if [[ ! -e ${NORMPACK%/*}/plugins/messengers ]]; then
  while [[ $1 == -* ]]; do shift 2; done
  exec "$@"
fi
# Open MPI does not free all that it allocates.
export ASAN_OPTIONS=detect_leaks=0
exec "$(type -aP mpirun | sed -n 2p)" --allow-run-as-root --host localhost:2 --oversubscribe \
  --mca btl self,vader "$@"
