#!/usr/bin/env bash
# Run the plugin's tests in a Debian's QGIS with its own Python: trixie has 3.40, and testing 3.44.
# The system is built once, in about 3 GB at MTGIS_CHROOT. Needs root on Debian.
# Usage: test_in_debian.sh SUITE [ARGUMENTS FOR PYTEST]
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
suite=$1
shift
root=${MTGIS_CHROOT:-/var/tmp/mtgis-qgis-$suite}
export DEBIAN_FRONTEND=noninteractive

if [ ! -e "$root/.complete" ]; then
    apt-get update -qq
    apt-get install -y -qq debootstrap >/dev/null
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    [ -x "$root/usr/bin/apt-get" ] || debootstrap --variant=minbase "$suite" "$root" "$mirror" >/dev/null
    chroot "$root" apt-get install -y -qq --no-install-recommends qgis python3-qgis \
        python3-geopandas python3-scipy python3-matplotlib python3-pytest xvfb xauth \
        fonts-dejavu-core >/dev/null
    touch "$root/.complete"
fi

# The mounts belong to a namespace of their own, and so end with this command.
mkdir -p "$root/mtgis"
exec unshare --mount bash -euc '
    mount --bind -o ro "$1" "$2/mtgis"
    mount --rbind /dev "$2/dev"
    mount -t proc proc "$2/proc"
    exec chroot "$2" env -i --chdir=/mtgis HOME=/root PATH=/usr/bin \
        python3 tools/in_qgis.py dist/mtgis_qgis.zip tests/plugin/in_qgis/run.py "${@:3}"
' - "$project" "$root" "$@"
