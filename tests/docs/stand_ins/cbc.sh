#!/usr/bin/env bash
# cbc exits 0 even if it could not read the model.
"$(type -aP cbc | sed -n 2p)" "$@" | grep 'Optimal solution found'
