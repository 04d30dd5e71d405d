#!/bin/sh
# Installs Spambroom for you, starts it and opens its page.
# If you are reading this in an editor: right-click the file instead, and choose "Run as a Program".
case $0 in */*) program=${0%/*}/program ;; *) program=./program ;; esac

# Spambroom shows its own failures, but only once Node.js runs.
if ! said=$("$program/runtime/node" --version 2>&1); then
  text="Spambroom cannot run from here. Unpack the whole archive into your home folder, and check that it is the download for this computer's processor.

$said"
  echo "$text" >&2
  [ -t 2 ] || zenity --error --no-markup --title=Spambroom --text="$text" || kdialog --title Spambroom --error "$text"
  exit 1
fi

[ -t 1 ] || set -- --desktop "$@"
exec "$program/bin/spambroom" start "$@"
