#!/bin/sh
# What `make demo` runs: a library's life, from its first release to one that breaks a client.
# Everything happens in BUILD/demo, with caches, a registry and a git identity of its own.
set -eu

sources=$(cd "$(dirname "$0")" && pwd)
build=$(cd "${1:-build}" && pwd)
stage=$build/demo

export PATH="$build/bin:$PATH" HOME="$stage/home" XDG_CONFIG_HOME="$stage/home"
export TOIL_REGISTRY="$stage/index.git" GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME=demo GIT_AUTHOR_EMAIL=demo@example.org
export GIT_COMMITTER_NAME=demo GIT_COMMITTER_EMAIL=demo@example.org
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE

heading='' prompt='' plain='' pause=0
if [ -t 1 ] && [ -z "${NO_COLOR:-}" ]; then
    heading=$(printf '\033[1;36m') prompt=$(printf '\033[1m') plain=$(printf '\033[0m')
fi
[ -t 1 ] && pause=${DEMO_PAUSE:-1}

chapter() {
    sleep "$pause"
    printf '\n%s== %s%s\n' "$heading" "$1" "$plain"
}

# The library's author and its user each have a cache, as if on two machines.
enter() {
    cd "$stage/$1"
    export TOIL_HOME="$HOME/$1"
}

announce() {
    printf '\n%s%s$ %s%s\n' "$prompt" "${PWD##*/}" "$*" "$plain"
}

show() {
    announce "$@"
    "$@" 2>&1
}

# A command that is meant to refuse.
refused() {
    announce "$@"
    status=0
    "$@" 2>&1 || status=$?
    [ "$status" = 1 ] || { echo "That should have exited with 1, not $status." >&2; exit 1; }
}

commit_version() {
    sed -i "s/\"version\": \"[^\"]*\"/\"version\": \"$1\"/" toil.json
    git add --all
    git commit --quiet --message "Version $1"
    git push --quiet origin HEAD
}

rm -rf "$stage"
mkdir -p "$HOME"
cd "$stage"
cp -R "$sources/sets" "$sources/app" .
git init --quiet --bare --initial-branch=main sets.git
toil registry init --quiet index.git

chapter 'A class library, in a git repository. Its interface reveals only part of a type.'
cd "$stage/sets"
git init --quiet --initial-branch=main
git remote add origin ../sets.git
commit_version 1.0.0
show cat interfaces/Sets.toili
show toil publish

chapter 'An application fetches it over git, builds and runs.'
cd "$stage/app"
show toil add sets
show toil run

chapter 'The library reveals one more method, and calls that 1.0.1.'
cd "$stage/sets"
sed -i 's/^    add: .*/&\n    size: func(): Integer;/' interfaces/Sets.toili
commit_version 1.0.1
refused toil publish

chapter 'As 1.1.0 it is accepted, and the application takes it.'
commit_version 1.1.0
show toil publish
cd "$stage/app"
show toil upgrade

chapter 'Version 2.0.0 renames a method. The application learns where that would break it.'
cd "$stage/sets"
sed -i 's/intersect/retain/' interfaces/*.toili modules/*.toil tests/*.toil
commit_version 2.0.0
show toil publish
cd "$stage/app"
show toil outdated
refused toil upgrade --major

chapter 'Nothing was changed, so it still runs, and needs no network to.'
show toil run --offline
printf '\nAll of this is in %s, to be explored.\n' "$stage"
