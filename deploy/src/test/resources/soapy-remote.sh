#!/bin/sh
# Usage: soapy-remote.sh COMMAND... Runs a command beside a SoapyRemote server at 127.0.0.1, which
# ends with it. The server announces itself, so both get a network of their own. It needs root.
set -eu
if [ "$1" != --inside ]; then
  exec unshare --net sh "$0" --inside "$@"
fi
shift
ip link set lo up

# Usage: serve ADDRESS COMMAND... Starts a command, and waits until it listens there.
serve() {
  address=$1
  shift
  setpriv --pdeathsig KILL "$@" >&2 &
  until ss --listening --numeric --tcp --unix | grep -qF "$address"; do
    kill -0 $!
    sleep 0.05
  done
}

# The server quits without a D-Bus, and on the machine's own it would reach Avahi and be announced.
export DBUS_SYSTEM_BUS_ADDRESS=unix:abstract=soapy-remote
serve @soapy-remote dbus-daemon --session --address="$DBUS_SYSTEM_BUS_ADDRESS"
serve 127.0.0.1:55132 SoapySDRServer --bind=127.0.0.1:55132
exec "$@"
