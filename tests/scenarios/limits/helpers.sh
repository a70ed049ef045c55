# shellcheck shell=sh
# For scenarios that try large inputs.

# each COUNT TEXT: prints TEXT for @ from 1 to COUNT, with ~ standing for the number before.
each() {
    awk -v count="$1" -v text="$2" 'BEGIN {
        parts = split(text, between, /[@~]/)
        for (i = 1; i <= count; i++) {
            at = 0
            for (part = 1; part < parts; part++) {
                at += length(between[part]) + 1
                printf "%s%d", between[part], i - (substr(text, at, 1) == "~")
            }
            print between[parts]
        }
    }'
}

# capped MEGABYTES COMMAND...: runs it with so much memory, and 30 seconds of a processor.
# ASan reserves terabytes of addresses and is slower, so under it only the runner's limit holds.
capped() (
    if ! grep -q __asan_init "$BUILD/bin/toilc"; then
        # shellcheck disable=SC3045 # dash and bash both have these
        ulimit -v $(($1 * 1024)) && ulimit -t 30
    fi
    shift
    exec "$@"
)
