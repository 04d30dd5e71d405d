#!/bin/sh
# The spambroom command of a download. It uses the Node.js beside it, also when called through a link.
self=$0
case $self in */*) ;; *) self=./$self ;; esac
while [ -L "$self" ]; do
  target=$(readlink "$self") || exit
  case $target in /*) self=$target ;; *) self=${self%/*}/$target ;; esac
done
exec "${self%/*}/../runtime/node" "${self%/*}/../dist/cli/main.js" "$@"
