#!/bin/sh
# Usage: unpack.sh COMMAND...
# Unpacks Debian's packages of the lab's servers into a temporary folder, and runs the command with that
# folder in LAB_PROGRAMS. Installing them would start their services, now or at the next boot, and need root.
set -eu

packages="haproxy nginx redis-server etcd-server patroni python3-etcd postgresql"
programs=$(mktemp -d)
trap 'rm -rf "$programs"' EXIT
trap 'exit 130' HUP INT TERM
chmod 755 "$programs" # the servers run as an ordinary user
mkdir -p "$programs/apt/lists/partial" "$programs/apt/archives/partial"

apt() {
	apt-get -qq -o Dir::State::lists="$programs/apt/lists" -o Dir::Cache="$programs/apt" -o Debug::NoLocking=true "$@"
}

echo "Fetching what this machine lacks of: $packages" >&2
apt update
# shellcheck disable=SC2086 # one word a package
apt install --download-only --no-install-recommends --no-upgrade $packages >&2
find "$programs/apt/archives" -name '*.deb' -exec dpkg-deb --extract {} "$programs" ';'

# In the background, so that a signal to this script reaches the command, which then ends its servers.
LAB_PROGRAMS=$programs "$@" &
command=$!
trap 'kill "$command" || true; wait; exit 130' HUP INT TERM
wait "$command"
