# shellcheck shell=bash
# Sourced by the scripts behind make demo, test and bench. It installs missing
# Debian packages, and runs the checkout's build in a throwaway cluster. Nothing
# of doap is installed on the system, and no other cluster is touched.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Whatever the caller's environment says of other clusters or of make must not apply.
user_settings=()
for name in "${!PG@}"; do
    user_settings+=("$name=${!name}")
    [[ $name == PG_CONFIG ]] || unset "$name"
done
unset MAKEFLAGS MFLAGS MAKELEVEL

fail() {
    printf 'doap: %s\n' "$*" >&2
    exit 1
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "sudo is missing. As root, run: $*"
    fi
}

need_packages() {
    local package log missing=()
    command -v dpkg-query >/dev/null ||
        fail "this needs Debian or Ubuntu. Elsewhere, use: make && sudo make install && make installcheck"
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing missing Debian packages: ${missing[*]}"
    as_root apt-get update -qq || echo "Some package lists could not be updated; trying anyway."
    log=$(apt-get install --simulate --no-install-recommends "${missing[@]}" 2>&1) || true
    if grep -qE '^Inst postgresql-([0-9]+|common) \[' <<<"$log" && [[ $(pg_lsclusters -h) == *online* ]]; then
        fail "that would upgrade and restart your own PostgreSQL. When it suits you, run: apt-get install ${missing[*]}"
    fi
    log=$(as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        "${missing[@]}" 2>&1) || fail "apt-get failed:"$'\n'"$log"
}

# Sets PG_CONFIG and major, to the newest server unless PG_CONFIG names another.
need_postgresql() {
    if [[ -z ${PG_CONFIG:-} ]]; then
        compgen -G '/usr/lib/postgresql/*/bin/postgres' >/dev/null || need_packages postgresql
        PG_CONFIG=$(printf '%s\n' /usr/lib/postgresql/*/bin/postgres | sort -V | tail -n 1)
        PG_CONFIG=${PG_CONFIG%/*}/pg_config
    fi
    major=$("$PG_CONFIG" --version | sed -E 's/[^0-9]*([0-9]+).*/\1/')
    need_packages gcc libc6-dev make libproj-dev "postgresql-server-dev-$major" \
        "postgresql-$major-postgis-3" "postgresql-$major-postgis-3-scripts"
    PATH=$("$PG_CONFIG" --bindir):$PATH
    export PG_CONFIG
}

# PostgreSQL refuses to run as root.
as_server() {
    if ((EUID == 0)); then
        (cd "$work" && setpriv --reuid=postgres --regid=postgres --init-groups env HOME="$work" "$@")
    else
        "$@"
    fi
}

# Let the server's user have what root has put in $work.
hand_over() {
    ((EUID != 0)) || chown -R postgres: "$work"
}

clean_up() {
    local pid_file
    while IFS= read -r -d '' pid_file; do
        as_server pg_ctl -D "${pid_file%/*}" -m immediate stop >/dev/null 2>&1 || true
    done < <(find "$work" -name postmaster.pid -print0)
    rm -rf "$work"
}

# Make $work, which is private and goes away at exit. A socket's path must be short.
make_work() {
    work=$(mktemp -d /tmp/doap.XXXXXX)
    trap clean_up EXIT
    trap 'exit 130' INT TERM HUP
    printf '%s\n' "fsync = off" "jit = off" >"$work/settings"
}

# Write the sources, without what was built from them, as a tar archive.
# The arguments tell git ls-files which files count.
tar_sources() (
    cd "$root" || exit
    if [[ -e .git ]]; then
        git ls-files -z "$@" | while IFS= read -r -d '' file; do
            [[ ! -e $file ]] || printf '%s\0' "$file"
        done | tar -c --null -T -
    else
        tar -c --exclude='*.o' --exclude='*.so' --exclude=./build --exclude=./results .
    fi
)

# The settings that make the server find what is installed under $work/stage.
# PostgreSQL has its own from 18 on, and Debian adds one to earlier versions.
stage_settings() {
    local known
    known=$("$("$PG_CONFIG" --bindir)/postgres" --describe-config | cut -f 1)
    if grep -qx extension_control_path <<<"$known"; then
        echo "extension_control_path = '$work/stage$("$PG_CONFIG" --sharedir):\$system'"
        echo "dynamic_library_path = '$work/stage$("$PG_CONFIG" --pkglibdir):\$libdir'"
    elif grep -qx extension_destdir <<<"$known"; then
        echo "extension_destdir = '$work/stage'"
    else
        fail "this PostgreSQL $major has neither extension_control_path nor Debian's extension_destdir," \
            "so it cannot run doap uninstalled. Set PG_CONFIG to another, or use:" \
            "make && sudo make install && make installcheck"
    fi
}

# Build, and install under $work.
stage_build() {
    stage_settings >>"$work/settings"
    echo "Building doap for PostgreSQL $major"
    make -s -C "$root" -j "$(nproc)"
    make -s -C "$root" install DESTDIR="$work/stage"
}

# A command to run the server under.
launcher=()

# Start a cluster with $work/settings, and point psql at it.
start_cluster() {
    export PGHOST=$work PGPORT=5432 PGUSER=postgres PGDATABASE=postgres PGCLIENTENCODING=UTF8
    hand_over
    as_server initdb -D "$work/data" -U postgres -A trust -E UTF8 --locale=C --no-sync >/dev/null
    printf '%s\n' "include '$work/settings'" "listen_addresses = ''" "port = $PGPORT" \
        "unix_socket_directories = '$work'" >>"$work/data/postgresql.conf"
    as_server "${launcher[@]}" postgres -D "$work/data" >"$work/server.log" 2>&1 &
    until pg_isready -q; do
        kill -0 $! 2>/dev/null || fail "the server did not start:"$'\n'"$(cat "$work/server.log")"
        sleep 0.1
    done
}

sql() {
    psql -X -q -v ON_ERROR_STOP=1 -P pager=off "$@"
}

# What planner/ needs to read a file into the database.
# shellcheck disable=SC2034
loader_packages=(python3-gdal python3-psycopg2 python3-pyosmium)

# Debian's Python, which is the one that has those packages.
# shellcheck disable=SC2034
python=(env "PYTHONPATH=$root/planner" /usr/bin/python3 -s -P -X utf8)
