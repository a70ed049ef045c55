/* Trying a drafted client on both releases. */
#include "pkg/compat/trial.h"

#include "toilc/compile.h"

#include <string.h>

typedef struct {
    const Surface *release;
    Reach reach;
} Client;

static const char *refuse_private(void *context, const char *package, const char *name)
{
    const Client *client = context;
    bool is_private = client->reach != REACH_EVERYTHING &&
                      strcmp(package, client->release->package) == 0 &&
                      !strings_contain(client->release->exports, name);
    return is_private ? "the package does not export this interface" : NULL;
}

/* NULL if the program compiles. */
static const char *first_error(const Trial *trial, const Surface *release, const char *text)
{
    Arena scratch = {0};
    Diagnostics diagnostics = {.arena = &scratch};
    CompileOptions options = {.finder = release->finder,
                              .refuse_import = refuse_private,
                              .context = &(Client){release, trial->reach},
                              .check_only = true};
    const char *path = arena_printf(&scratch, "%s.toil", trial->program);
    compile_source(&scratch, source_new(&scratch, path, bytes_of(text)), &options, &diagnostics);
    const char *error = NULL;
    EACH (diagnostic, diagnostics.list)
        if (!error && (*diagnostic)->severity == SEVERITY_ERROR)
            error = arena_string(trial->comparison->store->arena, (*diagnostic)->message);
    arena_free(&scratch);
    return error;
}

Draft trial_draft(const Trial *trial)
{
    return (Draft){trial->comparison->store->arena, trial->comparison, .reach = trial->reach};
}

bool trial_try(Trial *trial, Draft *draft, const char *local, const char *statement)
{
    const char *text = draft_finish(draft, trial->program, local, statement);
    if (first_error(trial, &trial->comparison->old, text))
        return false;
    trial->error = first_error(trial, &trial->comparison->new, text);
    trial->text = trial->error ? text : NULL;
    return trial->text != NULL;
}
