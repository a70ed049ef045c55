# shellcheck shell=sh
# Shorthands for the package scenarios. $top is the folder in which the scenario started.

top=$PWD

# manifest FOLDER NAME VERSION [DEPENDENCIES]
manifest() {
    mkdir -p "$1"
    printf '{\n  "name": "%s",\n  "version": "%s",\n  "dependencies": {%s}\n}\n' \
        "$2" "$3" "${4:-}" >"$1/toil.json"
}

# commit NAME VERSION [DEPENDENCIES]: commits $top/NAME, whose origin is $top/NAME.git.
commit() {
    manifest "$top/$1" "$1" "$2" "${3:-}"
    if [ ! -d "$top/$1.git" ]; then
        git init -q --template= --bare -b main "$top/$1.git"
        git init -q --template= -b main "$top/$1"
        git -C "$top/$1" remote add origin "$top/$1.git"
    fi
    git -C "$top/$1" add -A && git -C "$top/$1" commit -q --allow-empty -m "$2"
}

# release NAME VERSION [DEPENDENCIES]: the same, tagged and pushed by force.
release() {
    commit "$@" && git -C "$top/$1" tag -f "v$2" >/dev/null &&
        git -C "$top/$1" push -q -f origin main "v$2"
}

# publish NAME VERSION [DEPENDENCIES]
publish() {
    commit "$@" && (cd "$top/$1" && toil publish)
}

# app [DEPENDENCIES]: writes the manifest of $top/app, and goes there.
app() {
    manifest "$top/app" app 0.1.0 "${1:-}" && cd "$top/app" || return
}

# from_git NAME [RANGE]: a dependency on what `release` made.
from_git() {
    printf '"%s": {"git": "%s", "version": "%s"}' "$1" "$top/$1.git" "${2:-*}"
}

# answer NAME NUMBER: gives $top/NAME an interface Answer, whose `value` is NUMBER.
answer() {
    mkdir -p "$top/$1/interfaces" "$top/$1/modules"
    echo 'interface Answer; function value(): Integer; end' >"$top/$1/interfaces/Answer.toili"
    echo "module implements Answer; function value(): Integer = $2; end" \
        >"$top/$1/modules/Answer.toil"
}

# ask NAME: gives the application a program that prints that.
ask() {
    mkdir -p "$top/app/programs"
    echo "program Main; import $1.Answer; begin println(\"value \", Answer::value()) end" \
        >"$top/app/programs/Main.toil"
}

state() {
    cat toil.json toil.lock 2>/dev/null
    find "$TOIL_HOME/packages" "$TOIL_HOME/staging" -type f 2>/dev/null | sort
}

# `unchanged` fails if the manifest, the lock or the cached packages differ since `remember`.
remember() {
    state >"$top/state"
}

unchanged() {
    state | diff "$top/state" -
}

# serve MODE [CREDENTIALS]: starts a server of $top, and prints its address.
serve() {
    echo "127.0.0.1:$("$BUILD/tests/git_server" "$1" "$top" ${2:+"$2"})"
}
