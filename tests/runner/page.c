/* Pages of the manual: their Toil is compiled and run, and their transcripts are played. */
#include "tests/runner/scenario.h"

#include "lib/base/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static const char fence[] = "```", status_label[] = "# exit status ", elision[] = "...";

/* A fenced block of code. */
typedef struct {
    unsigned line;    /* of its opening fence */
    const char *info; /* what follows that */
    Strings lines;
} Listing;

typedef struct {
    const Trial *trial;
    const char *examples; /* the folder of the units that stand alone */
    Scenario session;
} Page;

static const char *word_at(Arena *arena, const char *text)
{
    return arena_substring(arena, text, strcspn(text, " ;,"));
}

/* `file=PATH` after the language, or a first line `-- PATH.toil`; NULL if there is neither. */
static const char *stated_path(Arena *arena, const Listing *listing)
{
    const char *option = strstr(listing->info, " file=");
    if (option)
        return word_at(arena, option + strlen(" file="));
    const char *first = listing->lines.count ? listing->lines.items[0] : "";
    if (!starts_with(first, "-- ") || strchr(first + strlen("-- "), ' ') || !strstr(first, ".toil"))
        return NULL;
    return first + strlen("-- ");
}

/* The file that a unit's header calls for; NULL if the listing has no header. */
static const char *unit_file(Arena *arena, const Listing *listing)
{
    static const char *const headers[][2] = {
        {"program ", "toil"}, {"module implements ", "toil"}, {"interface ", "toili"}};
    EACH (line, listing->lines)
        for (size_t i = 0; i < COUNT_OF(headers); i++)
            if (starts_with(*line, headers[i][0]))
                return arena_printf(arena, "%s.%s", word_at(arena, *line + strlen(headers[i][0])),
                                    headers[i][1]);
    return NULL;
}

/* Declarations are wrapped without moving them off their lines. */
static Bytes example_text(Arena *arena, const Listing *listing, bool is_unit)
{
    Buffer text = {0};
    buffer_put(&text, is_unit ? "" : "program Declarations; ");
    EACH (line, listing->lines)
        buffer_printf(&text, "%s\n", *line);
    buffer_put(&text, is_unit ? "" : "begin end\n");
    return buffer_finish(&text, arena);
}

static void compile_example(const Trial *trial)
{
    Arena *arena = trial->arena;
    Buffer output = {0};
    Process toilc = {
        .folder = path_folder(arena, trial->path), .output = &output, .errors = &output};
    PUSH(arena, &toilc.arguments, path_join(arena, trial->settings->build, "bin/toilc"));
    PUSH(arena, &toilc.arguments, path_base(trial->path));
    int status = trial_run(trial, toilc);
    if (status != 0) {
        trial_fail(trial, "toilc %s", describe_status(trial, status));
        trial_quote(trial, "output", buffer_bytes(&output));
    }
    buffer_free(&output);
}

/* `file` is NULL for a list of declarations. */
static void check_example(const Page *page, const Listing *listing, const char *file)
{
    Arena *arena = page->trial->arena;
    Buffer report = {0};
    Trial example = *page->trial;
    example.path = path_join(arena, page->examples, file ? file : "Declarations.toil");
    example.report = &report;
    if (!file_write_in_place(example.path, example_text(arena, listing, file != NULL)))
        trial_fail(&example, "cannot write %s: %s", example.path, strerror(errno));
    else if (case_has_marks(arena, example.path))
        run_case(&example, false);
    else
        compile_example(&example);
    if (report.length)
        trial_fail(page->trial, "%s:%u: in this example:\n%s", page->trial->path, listing->line,
                   buffer_text(&report));
    buffer_free(&report);
}

static void expect_output(Arena *arena, Step *step, const char *text, unsigned line)
{
    for (;;) {
        const char *gap = strstr(text, elision);
        size_t length = gap ? (size_t)(gap - text) : strlen(text);
        if (length > strspn(text, " "))
            PUSH(arena, &step->expectations,
                 (Expectation){'>', line, arena_substring(arena, text, length)});
        if (!gap)
            return;
        text = gap + strlen(elision);
    }
}

static void read_transcript(Page *page, const Listing *listing)
{
    Arena *arena = page->trial->arena;
    Scenario *session = &page->session;
    for (uint32_t i = 0; i < listing->lines.count; i++) {
        const char *text = listing->lines.items[i], *status = strstr(text, status_label);
        unsigned line = listing->line + 1 + i;
        if (starts_with(text, "$ ")) {
            PUSH(arena, &session->steps,
                 (Step){.line = line,
                        .command = text + strlen("$ "),
                        .status = status ? strtol(status + strlen(status_label), NULL, 10) : 0});
        } else if (i > 0) {
            expect_output(arena, &session->steps.items[session->steps.count - 1], text, line);
        } else {
            trial_fail(page->trial, "%s:%u: a transcript starts with `$ `", page->trial->path,
                       line);
            return;
        }
    }
}

static void read_listing(Page *page, const Listing *listing)
{
    Arena *arena = page->trial->arena;
    if (strcmp(listing->info, "console") == 0) {
        read_transcript(page, listing);
        return;
    }
    const char *path = stated_path(arena, listing);
    if (!path && strcmp(listing->info, "toil") == 0) {
        path = unit_file(arena, listing);
        check_example(page, listing, path);
    }
    if (path)
        PUSH(arena, &page->session.steps,
             (Step){.line = listing->line, .file = path, .contents = listing->lines});
}

Outcome run_page(const Trial *trial)
{
    Arena *arena = trial->arena;
    Page page = {.trial = trial, .examples = path_join(arena, trial->scratch, "examples")};
    Bytes text, next;
    if (!file_read(arena, trial->path, &text) || !folder_make(page.examples))
        return trial_fail(trial, "cannot read it: %s", strerror(errno));

    Listing listing = {0};
    for (unsigned number = 1; take_line(&text, &next); number++) {
        const char *line = arena_substring(arena, next.data, next.length);
        if (listing.info && strcmp(line, fence) == 0) {
            read_listing(&page, &listing);
            listing = (Listing){0};
        } else if (listing.info) {
            PUSH(arena, &listing.lines, line);
        } else if (starts_with(line, fence)) {
            listing = (Listing){.line = number, .info = line + strlen(fence)};
        }
    }
    if (listing.info)
        trial_fail(trial, "%s:%u: this block is never closed", trial->path, listing.line);
    if (page.session.steps.count)
        play_scenario(trial, &page.session);
    return trial->report->length ? OUTCOME_FAILED : OUTCOME_PASSED;
}
