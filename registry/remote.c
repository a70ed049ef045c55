/* Fetching and pushing with libgit2, or with the git program where that falls short. */
#include "registry/remote.h"

#include "lib/base/file.h"
#include "lib/base/process.h"
#include "registry/git.h"
#include "registry/url.h"

#include <errno.h>
#include <git2.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ALL_BRANCHES "+refs/heads/*:refs/heads/*"
#define ALL_TAGS "+refs/tags/*:refs/tags/*"

enum { ATTEMPT_LIMIT = 2, PROGRESS_MILLISECONDS = 50 };

typedef struct {
    Arena *arena;
    unsigned attempts;
    int64_t last_shown;
    const char *failure; /* says more than libgit2 will */
} Conversation;

static bool complain(const char *problem)
{
    fprintf(stderr, "%s\n", problem);
    return false;
}

static int show_count(Conversation *conversation, size_t done, size_t total, size_t bytes)
{
    if (monotonic_milliseconds() - conversation->last_shown >= PROGRESS_MILLISECONDS) {
        fprintf(stderr, "%zu of %zu objects, %zu kB\r", done, total, bytes / 1000);
        conversation->last_shown = monotonic_milliseconds();
    }
    return 0;
}

static int on_receiving(const git_indexer_progress *progress, void *conversation)
{
    return show_count(conversation, progress->indexed_objects, progress->total_objects,
                      progress->received_bytes);
}

static int on_packing(int stage, uint32_t done, uint32_t total, void *conversation)
{
    (void)stage;
    return show_count(conversation, done, total, 0);
}

static int on_sending(unsigned done, unsigned total, size_t bytes, void *conversation)
{
    return show_count(conversation, done, total, bytes);
}

/* This is how a server's hook says why it refuses a push. */
static int on_remote_text(const char *text, int length, void *conversation)
{
    (void)conversation;
    descriptor_write(STDERR_FILENO, (Bytes){text, (size_t)length});
    return 0;
}

/* git_remote_push succeeds even when the remote refuses: only this call tells. */
static int on_push_result(const char *name, const char *refusal, void *payload)
{
    Conversation *conversation = payload;
    if (refusal)
        conversation->failure =
            arena_printf(conversation->arena, "the remote refused %s: %s", name, refusal);
    return 0;
}

static const char *answer_for(Arena *arena, const char *answers, const char *key)
{
    const char *line = strstr(answers, arena_printf(arena, "\n%s=", key));
    if (!line)
        return NULL;
    const char *value = strchr(line, '=') + 1;
    return arena_substring(arena, value, strcspn(value, "\n"));
}

static bool ask_credential_helper(Arena *arena, const char *url, git_credential **credential)
{
    if (url_problem(url))
        return false;
    Bytes question = bytes_of(arena_printf(arena, "url=%s\n\n", url));
    Buffer answers = {0}, ignored = {0};
    const char *words[] = {"git", "credential", "fill"};
    Process process = {.arguments = {words, COUNT_OF(words), COUNT_OF(words)},
                       .input = &question,
                       .output = &answers,
                       .errors = &ignored};
    bool has_answered = process_run(&process) == 0;
    const char *user = answer_for(arena, buffer_text(&answers), "username");
    const char *password = answer_for(arena, buffer_text(&answers), "password");
    buffer_free(&answers);
    buffer_free(&ignored);
    return has_answered && user && password &&
           git_credential_userpass_plaintext_new(credential, user, password) == 0;
}

/* libgit2 asks again for as long as it is answered, so the attempts are counted. */
static int on_credentials(git_credential **credential, const char *url, const char *user,
                          unsigned kinds, void *payload)
{
    Conversation *conversation = payload;
    bool may_try = conversation->attempts++ < ATTEMPT_LIMIT;
    if (may_try && (kinds & GIT_CREDENTIAL_USERNAME))
        return git_credential_username_new(credential, user ? user : "git");
    if (kinds & GIT_CREDENTIAL_SSH_KEY) {
        if (may_try)
            return git_credential_ssh_key_from_agent(credential, user ? user : "git");
        conversation->failure = "authentication failed: the server took no key from the SSH agent "
                                "(TOIL_USE_GIT=1 uses the git program and your SSH settings)";
    } else if (!may_try) {
        conversation->failure = "authentication failed: the server refused the credentials";
    } else if (ask_credential_helper(conversation->arena, url, credential)) {
        return 0;
    } else {
        conversation->failure = "authentication failed: the server asks for credentials, and no "
                                "git credential helper has any for it";
    }
    return GIT_EUSER;
}

static const char *explain_failure(const Conversation *conversation)
{
    if (conversation->failure)
        return conversation->failure;
    const char *problem = last_git_problem(conversation->arena);
    if (strstr(problem, "REF pkt-line"))
        return "its references cannot be read: it seems to be a SHA-256 repository, and only SHA-1 "
               "repositories are supported";
    return problem;
}

static bool use_library(Arena *arena, const Repository *repository, const Transfer *transfer)
{
    Conversation conversation = {.arena = arena};
    /* With no certificate callback, libgit2 checks the host itself. */
    git_remote_callbacks callbacks = {.version = GIT_REMOTE_CALLBACKS_VERSION,
                                      .sideband_progress = on_remote_text,
                                      .credentials = on_credentials,
                                      .transfer_progress = on_receiving,
                                      .pack_progress = on_packing,
                                      .push_transfer_progress = on_sending,
                                      .push_update_reference = on_push_result,
                                      .payload = &conversation};
    git_proxy_options proxy = {.version = GIT_PROXY_OPTIONS_VERSION, .type = GIT_PROXY_AUTO};
    git_remote *remote = NULL; /* anonymous, not detached, so that `insteadOf` applies */
    int status = git_remote_create_anonymous(&remote, repository->git, transfer->url);
    if (status == 0 && transfer->pushed) {
        git_push_options options;
        git_push_options_init(&options, GIT_PUSH_OPTIONS_VERSION);
        options.callbacks = callbacks;
        options.proxy_opts = proxy;
        char *specs[] = {arena_printf(arena, "%s:%s", transfer->pushed, transfer->pushed)};
        status = git_remote_push(remote, &(git_strarray){specs, COUNT_OF(specs)}, &options);
    } else if (status == 0) {
        git_fetch_options options;
        git_fetch_options_init(&options, GIT_FETCH_OPTIONS_VERSION);
        options.callbacks = callbacks;
        options.proxy_opts = proxy;
        options.update_fetchhead = false; /* which would store the URL, credentials and all */
        options.download_tags = GIT_REMOTE_DOWNLOAD_TAGS_NONE;
        char *specs[] = {ALL_BRANCHES, ALL_TAGS};
        status = git_remote_fetch(remote, &(git_strarray){specs, COUNT_OF(specs)}, &options, "");
    }
    return (status == 0 && !conversation.failure) || complain(explain_failure(&conversation));
}

static bool use_program(Arena *arena, const Transfer *transfer)
{
    const char *fetch[] = {"git",
                           "-C",
                           transfer->folder,
                           "-c",
                           "fetch.unpackLimit=1",
                           "fetch",
                           "--progress",
                           "--no-auto-gc",
                           "--no-write-fetch-head",
                           "--",
                           transfer->url,
                           ALL_BRANCHES,
                           ALL_TAGS};
    const char *push[] = {"git",        "-C", transfer->folder, "push",
                          "--progress", "--", transfer->url,    transfer->pushed};
    process_replace(transfer->pushed ? (Strings){push, COUNT_OF(push), COUNT_OF(push)}
                                     : (Strings){fetch, COUNT_OF(fetch), COUNT_OF(fetch)});
    return complain(arena_printf(arena, "cannot run the git program: %s", strerror(errno)));
}

/* On disk, libgit2 pushes only to a bare repository, and runs no hooks. */
static bool push_needs_program(const Repository *target)
{
    const char *hooks = path_join(target->arena, git_repository_path(target->git), "hooks");
    Strings names = {0};
    folder_list(target->arena, hooks, &names);
    EACH (name, names)
        if (!ends_with(*name, ".sample"))
            return true;
    return !git_repository_is_bare(target->git);
}

static void prepare_environment(void)
{
    /* A hook that runs `toil` has these set for the repository that it guards. */
    static const char *const inherited[] = {"GIT_DIR", "GIT_WORK_TREE", "GIT_OBJECT_DIRECTORY",
                                            "GIT_ALTERNATE_OBJECT_DIRECTORIES",
                                            "GIT_QUARANTINE_PATH"};
    for (size_t index = 0; index < COUNT_OF(inherited); index++)
        unsetenv(inherited[index]);
    setenv("GIT_TERMINAL_PROMPT", "0", true);
}

bool perform_transfer(Arena *arena, const Transfer *transfer)
{
    prepare_environment();
    const char *setting = getenv("TOIL_USE_GIT");
    bool needs_program = setting && *setting && strcmp(setting, "0") != 0;
    if (url_is_local(transfer->url)) {
        Repository other;
        const char *problem = repository_open(arena, url_local_path(arena, transfer->url), &other);
        if (problem)
            return complain(problem);
        if (!transfer->pushed && git_repository_is_shallow(other.git))
            return complain("it is a shallow clone, which cannot be fetched from "
                            "(`git fetch --unshallow` completes it)");
        needs_program |= transfer->pushed && push_needs_program(&other);
    }
    Repository own;
    const char *problem = repository_open(arena, transfer->folder, &own);
    if (problem)
        return complain(problem);
    if (needs_program || git_repository_is_shallow(own.git))
        return use_program(arena, transfer);
    return use_library(arena, &own, transfer);
}
