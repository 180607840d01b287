#!/bin/sh
# What `backchannel --hosts` does on a host, in a working folder beside the cached release:
#   keep FOLDER              make the folder; when the input closes, kill the roles and remove it
#   put FOLDER NAME          save the input in it
#   get FOLDER NAME          print a file of it
#   list FOLDER              name the files in its folder "out"
#   start FOLDER ROLE ARG…   run a role in it
set -eu

release=$(cd "$(dirname "$0")" && pwd)
cache=${release%/*}
verb=$1
folder=$cache/$2
shift 2

clean_up() {
  set +e
  trap '' HUP PIPE TERM
  [ -z "${pulse:-}" ] || kill "$pulse"
  # A role saves nothing here, and a frozen one would ignore a gentler signal.
  for pid in "$folder"/*.pid; do
    [ ! -s "$pid" ] || kill -s KILL "$(cat "$pid")"
  done
  rm -rf "$folder" || { sleep 1 && rm -rf "$folder"; }
}

# Only a write shows sshd that the other side has gone while the network was down.
beat() {
  trap 'kill "${nap:-}"; exit' TERM
  while echo; do
    touch -c "$folder" "$release"
    sleep 5 >/dev/null &
    nap=$!
    wait
  done
}

keep() {
  trap 'clean_up 2>/dev/null' EXIT
  trap 'exit 1' HUP PIPE TERM
  mkdir -m 700 "$folder" "$folder/out"
  IFS= read -r java_home
  IFS= read -r python
  IFS= read -r java_options
  case $java_home in \~/*) java_home=$HOME/${java_home#??} ;; esac
  case $python in \~/*) python=$HOME/${python#??} ;; esac
  printf %s "$java_home" >"$folder/java-home"
  printf %s "$python" >"$folder/python"
  printf %s "$java_options" >"$folder/java-options"
  echo "backchannel-host:${SSH_CONNECTION:-}"
  # Each use renews an entry's date, so these have been idle for a month.
  find "$cache/." ! -name . -prune -mtime +30 -exec rm -rf {} + 2>/dev/null || :
  beat 2>/dev/null &
  pulse=$!
  cat >/dev/null
}

start() {
  cd "$folder"
  if [ -s java-home ]; then JAVA_HOME=$(cat java-home) && export JAVA_HOME; fi
  if [ -s python ]; then BACKCHANNEL_PYTHON=$(cat python) && export BACKCHANNEL_PYTHON; fi
  BACKCHANNEL_JAVA_OPTS="${BACKCHANNEL_JAVA_OPTS:-} $(cat java-options)"
  export BACKCHANNEL_JAVA_OPTS
  code=0
  # The file lasts no longer than the role, so the watchdog never kills a number's next owner.
  sh -c 'echo $$ >"$2.pid" && exec sh "$@"' sh "$release/bin/backchannel" "$@" || code=$?
  rm -f "$1.pid"
  exit "$code"
}

case $verb in
  keep) keep ;;
  put) exec cat >"$folder/$1" ;;
  get) echo "backchannel-host:" && exec cat "$folder/$1" ;;
  list) cd "$folder/out" && echo "backchannel-host:" * ;;
  start) start "$@" ;;
esac
