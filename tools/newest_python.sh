#!/usr/bin/env bash
# Prints the path of the newest Python 3 on the PATH or in pyenv.
shopt -s nullglob
for python in $(compgen -c python3 | grep -E '^python3(\.[0-9]+)?$') \
    "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3*/bin/python; do
    "$python" -c 'import ensurepip, sys; print(sys.hexversion, sys.executable)' 2>/dev/null
done | sort -n | tail -n 1 | cut -d' ' -f2-
