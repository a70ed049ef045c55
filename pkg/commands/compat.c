/* `toil compat`: tells whether an upgrade breaks clients. */
#include "lib/compat/report.h"
#include "pkg/command.h"
#include "pkg/compat/operand.h"
#include "pkg/compat/witness.h"
#include "pkg/snapshot.h"

#include <stdio.h>
#include <string.h>

static bool read_level(const char *text, Verdict *level)
{
    for (int verdict = VERDICT_PATCH; verdict <= VERDICT_MAJOR; verdict++) {
        *level = (Verdict)verdict;
        if (strcmp(text, verdict_name(*level)) == 0)
            return true;
    }
    return false;
}

/* What is left out is the working tree, and before that the newest release. */
static bool complete_operands(Invocation *invocation, Operands *operands)
{
    Strings given = invocation->operands;
    operands->new = given.count == 2 ? given.items[1] : current_package_folder(invocation);
    if (!operands->new)
        return false;
    operands->old =
        given.count ? given.items[0] : newest_release_tag(invocation->arena, operands->new);
    if (!operands->old) {
        add_help(
            report_failure(invocation->diagnostics, NULL,
                           "there is no release to compare with: no git tag has the form `vX.Y.Z`"),
            "name the old side, as in `toil compat HEAD`");
        return false;
    }
    if (!given.count && invocation->style != RENDER_JSON)
        show_progress("Comparing", "%s with the working tree", operands->old);
    return true;
}

static void show(Buffer *text)
{
    fputs(buffer_text(text), stdout);
    fflush(stdout);
    buffer_free(text);
}

static int report(Invocation *invocation, const Comparison *comparison, Verdict allowed)
{
    Buffer text = {0};
    if (invocation->style == RENDER_JSON)
        comparison_render_json(comparison, &text);
    else if (comparison->changes.count)
        comparison_render(comparison, REPORT_FULL, VERDICT_PATCH, 0, &text);
    else
        buffer_put(&text, "Every exported item is as it was.\n");
    show(&text);

    if (comparison->verdict > allowed) {
        report_failure(invocation->diagnostics, NULL, "the changes are %s, and `--allow` is `%s`",
                       verdict_name(comparison->verdict), verdict_name(allowed));
        show_diagnostics(invocation); /* so that the verdict is the last line of both streams */
    }
    if (invocation->style != RENDER_JSON)
        puts(verdict_name(comparison->verdict));
    return comparison->verdict > allowed ? STATUS_FAILURE : STATUS_SUCCESS;
}

static bool compare(Invocation *invocation, Cache *cache, const Operands *operands,
                    Comparison *comparison)
{
    Diagnostics *diagnostics = invocation->diagnostics;
    Sides sides;
    if (!open_sides(cache, operands, &sides, diagnostics))
        return false;
    if (!compare_releases(invocation->arena, &sides.old, &sides.new, comparison, diagnostics)) {
        report_failure(diagnostics, NULL, "there is no verdict on `%s` and `%s`", operands->old,
                       operands->new);
        return false;
    }
    const char *folder = option_value(invocation, "witness");
    return !folder ||
           write_witnesses(comparison, sides.are_files ? REACH_EVERYTHING : REACH_DEPENDENCIES,
                           folder, diagnostics);
}

static int run(Invocation *invocation)
{
    Verdict allowed = VERDICT_MAJOR;
    const char *level = option_value(invocation, "allow");
    if (level && !read_level(level, &allowed))
        return usage_error(invocation, "`--allow` takes `patch` or `minor`, not `%s`", level);

    Operands operands = {.project_options = project_options(invocation),
                         .style = invocation->style};
    operands.project_options.read_only = true;
    const char *folder = option_value(invocation, "signatures");
    if (folder)
        PUSH(invocation->arena, &operands.folders, folder);
    PUSH(invocation->arena, &operands.folders, ".");
    if (!complete_operands(invocation, &operands))
        return STATUS_FAILURE;

    Cache *cache = open_cache(invocation->arena, &operands.project_options);
    Comparison comparison;
    int status = compare(invocation, cache, &operands, &comparison)
                     ? report(invocation, &comparison, allowed)
                     : STATUS_FAILURE;
    cache_close(cache);
    return status;
}

const Command command_compat = {
    .name = "compat",
    .operands = "[OLD [NEW]]",
    .summary = "tell whether a new version breaks clients",
    .description =
        "Lists each change to the exported interfaces, with why it is safe or what it breaks, and "
        "ends with the verdict: patch, minor or major. It decides by the rule that the linker "
        "uses. "
        "A side is a .toili, a .tsig, a package's folder or archive, a published NAME@VERSION or, "
        "inside a package, a git revision or a version. NEW is the working tree if it is left out, "
        "and OLD the newest release tag.",
    .examples = "toil compat\n"
                "toil compat old/Sets.toili new/Sets.toili\n"
                "toil compat v1.2.0 HEAD --allow minor\n"
                "toil compat shapes@1.2.0 shapes@2.0.0 --witness broken\n",
    .options =
        (const Option[]){
            {"allow", 0, "LEVEL", "exit with 1 if the verdict is above patch, or above minor"},
            {"witness", 0, "DIR", "write a program for each break, which only OLD compiles"},
            {"signatures", 'I', "DIR",
             "look here too for the signatures that a single file imports"},
            {0}},
    .opens_project = true,
    .most_operands = 2,
    .run = run,
};
