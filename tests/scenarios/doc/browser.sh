# shellcheck shell=sh
# Headless Chromium, for the scenarios that look at pages.

# browse [OPTION]... URL: prints the document as it is once its scripts have run.
browse() {
    [ "$(id -u)" != 0 ] || set -- --no-sandbox "$@"
    chromium --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --user-data-dir="$(mktemp -d)" --virtual-time-budget=60000 --dump-dom "$@" 2>/dev/null
}

# inspect STEP...: takes the steps that inspect.js describes, on pages under the current folder.
inspect() {
    {
        printf '<!DOCTYPE html><meta charset="utf-8"><pre>\n'
        printf '%s\n' "$@"
        printf '</pre><script src="file://%s/tests/scenarios/doc/inspect.js"></script>\n' "$ROOT"
    } >inspect.html
    browse --allow-file-access-from-files "file://$PWD/inspect.html" |
        sed 's/&lt;/</g; s/&gt;/>/g; s/&amp;/\&/g'
}
