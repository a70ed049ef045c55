/* The optimising driver: the whole program as chunks of C, compiled and linked by $CC. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "lib/base/workers.h"
#include "toild/emit/driver.h"
#include "toild/emit/release/chunks.h"
#include "toild/emit/selectors.h"
#include "toild/optimise/optimise.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A tail call would let runaway recursion run for ever, and a fused multiply-add would round
 * differently from the default mode. From C99 on, every `if` is a scope, and gcc visits all of a
 * function's labels at the end of each. */
#define CODE_FLAGS                                                                                 \
    "-std=gnu89 -g1 -w -pipe -fno-optimize-sibling-calls -ffp-contract=off "                       \
    "-fno-math-errno -fno-stack-protector -fvisibility=hidden"

typedef struct {
    const Driver *driver;
    Strings compiler, extra_flags;
    Chunks chunks;
    Strings stems; /* of the chunks' files in the cache */
    Indices missing;
} ReleaseBuild;

static void add_words(Arena *arena, Strings *words, const char *text)
{
    while (text && *(text += strspn(text, " \t\n"))) {
        size_t length = strcspn(text, " \t\n");
        PUSH(arena, words, arena_substring(arena, text, length));
        text += length;
    }
}

static void add_all(Arena *arena, Strings *words, Strings more)
{
    EACH (word, more)
        PUSH(arena, words, *word);
}

static Strings compile_command(const ReleaseBuild *build, const Chunk *chunk)
{
    static const char *const levels[] = {"-O2", "-O1", "-Og", "-O0"};
    Arena *arena = build->driver->arena;
    Strings command = {0};
    add_all(arena, &command, build->compiler);
    add_words(arena, &command, levels[chunk->effort]);
    add_words(arena, &command, CODE_FLAGS);
    add_all(arena, &command, build->extra_flags);
    return command;
}

static void find_cached(ReleaseBuild *build)
{
    Arena *arena = build->driver->arena;
    for (uint32_t i = 0; i < build->chunks.count; i++) {
        const Chunk *chunk = &build->chunks.items[i];
        Strings command = compile_command(build, chunk);
        Buffer key = {0};
        EACH (word, command)
            buffer_append(&key, *word, strlen(*word) + 1);
        buffer_append(&key, chunk->source.data, chunk->source.length);
        PUSH(arena, &build->stems, cache_stem(build->driver, buffer_bytes(&key)));
        buffer_free(&key);
        if (!cache_claim(arena_printf(arena, "%s.o", build->stems.items[i])))
            PUSH(arena, &build->missing, i);
        if (switch_is_on("TOIL_KEEP_C"))
            file_write(arena_printf(arena, "%s.%u.c", build->driver->options->output, i),
                       chunk->source);
    }
}

static bool run_compiler(Strings command, const char *folder, Buffer *messages)
{
    const char *plain_messages = "LC_ALL=C";
    int status = process_run(&(Process){.arguments = command,
                                        .environment = {.items = &plain_messages, .count = 1},
                                        .folder = folder,
                                        .output = messages,
                                        .errors = messages});
    if (status == PROCESS_NOT_STARTED)
        buffer_printf(messages, "cannot run `%s`: %s\ninstall a C compiler, or name one in CC\n",
                      command.items[0], strerror(errno));
    else if (status != 0 && !messages->length)
        buffer_printf(messages, "`%s` failed without saying why\n", command.items[0]);
    return status == 0;
}

static bool explain_errno(Buffer *messages, const char *path)
{
    buffer_printf(messages, "cannot write %s: %s\n", path, strerror(errno));
    return false;
}

/* The compiler is given a name that depends only on the text, and no trace of the cache's folder,
 * so that ccache finds what another checkout compiled. */
static bool compile_chunk(Workers *workers, void *context, uint32_t index, Buffer *messages)
{
    (void)workers;
    const ReleaseBuild *build = context;
    const Driver *driver = build->driver;
    Arena *arena = driver->arena;
    const Chunk *chunk = &build->chunks.items[build->missing.items[index]];
    const char *stem = build->stems.items[build->missing.items[index]];
    const char *source = arena_printf(arena, "%s.c", stem);
    const char *object = arena_printf(arena, "%s.o", stem);
    const char *staged = arena_printf(arena, "%s.%d.o", stem, getpid());
    if (!file_write(source, chunk->source))
        return explain_errno(messages, source);

    Strings command = compile_command(build, chunk);
    PUSH(arena, &command, arena_printf(arena, "-fdebug-prefix-map=%s=.", driver->folder));
    PUSH(arena, &command, "-fno-working-directory");
    PUSH(arena, &command, arena_printf(arena, "-I%s", driver->support));
    add_words(arena, &command,
              arena_printf(arena, "-c %s -o %s", path_base(source), path_base(staged)));
    bool is_done = run_compiler(command, driver->folder, messages) &&
                   (rename(staged, object) == 0 || explain_errno(messages, object));
    unlink(staged);
    return is_done;
}

static bool compile_missing(ReleaseBuild *build)
{
    const Driver *driver = build->driver;
    const TaskResult *results = workers_run(driver->arena, build->missing.count,
                                            driver->options->jobs, compile_chunk, build);
    for (uint32_t i = 0; i < build->missing.count; i++) {
        if (results[i].succeeded)
            continue;
        Bytes output = results[i].output;
        report_tool_failure(driver->diagnostics, "the C compiler failed",
                            arena_substring(driver->arena, output.data, output.length));
        return false;
    }
    return true;
}

static bool link_chunks(const ReleaseBuild *build, Bindings bindings)
{
    const Driver *driver = build->driver;
    Arena *arena = driver->arena;
    const char *staged = arena_printf(arena, "%s.%d.out", build->stems.items[0], getpid());
    Strings command = {0};
    add_all(arena, &command, build->compiler);
    add_all(arena, &command, build->extra_flags);
    PUSH(arena, &command, "-o");
    PUSH(arena, &command, staged);
    EACH (stem, build->stems)
        PUSH(arena, &command, arena_printf(arena, "%s.o", *stem));
    PUSH(arena, &command, path_join(arena, driver->support, "libtoil.a"));
    EACH (library, driver->options->libraries)
        PUSH(arena, &command, arena_printf(arena, "-l%s", *library));
    add_words(arena, &command, "-lgc -lm -lpthread");

    Buffer messages = {0};
    Bytes executable;
    bool is_linked =
        run_compiler(command, NULL, &messages) && file_read(arena, staged, &executable);
    if (!is_linked)
        explain_link_failure(buffer_text(&messages), bindings, driver->options->libraries,
                             driver->diagnostics);
    unlink(staged);
    buffer_free(&messages);
    return is_linked && write_executable(driver, executable);
}

static bool optimise_program(const Driver *driver, const Program *program, World *world)
{
    if (!world_merge(world, program, driver->diagnostics))
        return false;
    world->is_verifying = switch_is_on("TOIL_VERIFY");
    Buffer dump = {0};
    optimise_world(world, getenv("TOIL_DUMP"), &dump);
    if (dump.length)
        file_write(arena_printf(driver->arena, "%s.dump", driver->options->output),
                   buffer_bytes(&dump));
    buffer_free(&dump);
    if (world->fault)
        report_failure(driver->diagnostics, NULL, "cannot optimise the program: %s", world->fault);
    return !world->fault;
}

bool build_optimised(const Driver *driver, const Program *program)
{
    ReleaseBuild build = {.driver = driver};
    add_words(driver->arena, &build.compiler, getenv("CC"));
    if (build.compiler.count == 0)
        PUSH(driver->arena, &build.compiler, "cc");
    if (strchr(build.compiler.items[0], '/'))
        build.compiler.items[0] = path_absolute(driver->arena, build.compiler.items[0]);
    add_words(driver->arena, &build.extra_flags, getenv("TOIL_CFLAGS"));

    World world;
    bool is_optimised = optimise_program(driver, program, &world);
    if (is_optimised)
        build.chunks = make_chunks(driver->arena, emit_program(&world, driver->inline_natives));
    world_free(&world);
    if (!is_optimised)
        return false;
    find_cached(&build);
    return compile_missing(&build) && link_chunks(&build, world.bindings);
}
