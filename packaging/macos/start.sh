#!/bin/sh
program=${0%/*}/../Resources/program

# Spambroom shows its own failures, but only once Node.js runs.
if ! "$program/runtime/node" --version >/dev/null 2>&1; then
  osascript -e 'display alert "Spambroom cannot run on this Mac." message "Use the arm64 download on a Mac with an Apple chip, and the x64 download on one with an Intel processor."'
  exit 1
fi

exec "$program/bin/spambroom" start --desktop
