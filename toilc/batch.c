/* Compiling the files of one command line. */
#include "toilc/batch.h"

#include "lib/base/file.h"
#include "toilc/syntax/parser.h"

#include <errno.h>
#include <string.h>

typedef struct {
    const Source *source;
    const Unit *header;
    const char *output;
    Bytes signature; /* of an interface, once it has compiled */
    bool is_visited, is_finished, has_failed;
} Input;

typedef struct {
    const Batch *batch;
    Arena arena;
    NameTable names;
    Diagnostics diagnostics;
    VECTOR(Input *) inputs;
    Map interfaces, outputs; /* inputs, by an interface's name and by the output's path */
    SignatureFinder on_disk;
    Buffer rules;
    Buffer *messages;
} Run;

static const char *package_of(const Run *run)
{
    return run->batch->package ? run->batch->package : DEFAULT_PACKAGE;
}

static bool find_signature(void *context, Arena *arena, const char *package, const char *name,
                           SignatureFile *file)
{
    Run *run = context;
    const Input *input = map_get(&run->interfaces, name_of(&run->names, name));
    if (!input || !input->signature.data || strcmp(package, package_of(run)) != 0)
        return run->on_disk.find(run->on_disk.context, arena, package, name, file);
    *file = (SignatureFile){.path = input->output, .contents = input->signature};
    return true;
}

static const char *output_path(Run *run, const char *path)
{
    const Batch *batch = run->batch;
    if (batch->output)
        return batch->output;
    const char *name = arena_printf(&run->arena, "%s.%s", path_stem(&run->arena, path),
                                    ends_with(path, ".toili") ? "tsig" : "tobj");
    return batch->output_folder ? path_join(&run->arena, batch->output_folder, name) : name;
}

static void read_input(Run *run, const char *path)
{
    Arena *arena = &run->arena;
    Bytes contents;
    if (!ends_with(path, ".toil") && !ends_with(path, ".toili")) {
        Diagnostic *error =
            report_failure(&run->diagnostics, path, "a source's name ends in `.toil` or `.toili`");
        if (ends_with(path, ".tsig") || ends_with(path, ".tobj"))
            add_help(error, "`toilc --dump` shows this file, and `toild` links objects");
        return;
    }
    if (!file_read(arena, path, &contents)) {
        report_failure(&run->diagnostics, path, "cannot read this file: %s", strerror(errno));
        return;
    }
    Input *input = NEW(arena, Input);
    input->source = source_new(arena, path, contents);
    input->header = parse_unit_header(&run->names, input->source);
    input->output = output_path(run, path);

    const Name *key = name_of(&run->names, input->output);
    const Input *rival = map_get(&run->outputs, key);
    if (rival && !run->batch->check_only) {
        report_failure(&run->diagnostics, path, "this and `%s` would both be compiled to `%s`",
                       rival->source->path, input->output);
        return;
    }
    map_put(arena, &run->outputs, key, input);
    if (ends_with(path, ".toili"))
        map_put(arena, &run->interfaces, name_of(&run->names, path_stem(arena, path)), input);
    PUSH(arena, &run->inputs, input);
}

/* Escaped as both make and Ninja read it. */
static void put_make_path(Buffer *out, const char *path)
{
    for (; *path; path++) {
        if (strchr(" \t#:", *path))
            buffer_put_char(out, '\\');
        else if (*path == '$')
            buffer_put_char(out, '$');
        buffer_put_char(out, (char)(*path == '\n' ? '?' : *path));
    }
}

/* A rule with no recipe for each signature keeps make going when one is deleted. */
static void add_rule(Run *run, const Input *input, Strings signatures)
{
    put_make_path(&run->rules, input->output);
    buffer_put(&run->rules, ": ");
    put_make_path(&run->rules, input->source->path);
    EACH (path, signatures) {
        buffer_put(&run->rules, " \\\n  ");
        put_make_path(&run->rules, *path);
    }
    buffer_put(&run->rules, "\n");
    EACH (path, signatures) {
        put_make_path(&run->rules, *path);
        buffer_put(&run->rules, ":\n");
    }
}

static bool write_output(Run *run, const char *path, Bytes contents)
{
    if ((!run->batch->output_folder || folder_make(run->batch->output_folder)) &&
        file_write(path, contents))
        return true;
    report_failure(&run->diagnostics, path, "cannot write this file: %s", strerror(errno));
    return false;
}

static bool compile_input(Run *run, Input *input)
{
    const Batch *batch = run->batch;
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CompileOptions options = {.package = batch->package,
                              .finder = {find_signature, run},
                              .loom = batch->loom,
                              .check_only = batch->check_only};
    Compilation result = compile_source(&arena, input->source, &options, &diagnostics);
    diagnostics_render(&diagnostics, batch->style, run->messages);

    bool succeeded =
        result.succeeded && (batch->check_only || write_output(run, input->output, result.output));
    if (succeeded)
        add_rule(run, input, result.signatures);
    if (succeeded && result.unit->kind == UNIT_INTERFACE)
        input->signature =
            (Bytes){arena_copy(&run->arena, result.output.data, result.output.length),
                    result.output.length};
    arena_free(&arena);
    return succeeded;
}

static bool visit(Run *run, Input *input);

static bool visit_interface(Run *run, Identifier package, Identifier name)
{
    bool is_ours = !package.name || strcmp(package.name->text, package_of(run)) == 0;
    Input *input = is_ours && name.name ? map_get(&run->interfaces, name.name) : NULL;
    if (input && input->is_visited && !input->is_finished) {
        report_error(&run->diagnostics, name.span, "importing `%s` here closes a cycle of imports",
                     name.name->text);
        return false;
    }
    return !input || visit(run, input);
}

/* A file whose import failed is left out, since its errors would follow from that. */
static bool visit(Run *run, Input *input)
{
    if (input->is_visited)
        return !input->has_failed;
    input->is_visited = true;
    bool is_ready = true;
    if (input->header->kind == UNIT_MODULE)
        EACH (name, input->header->names)
            is_ready &= visit_interface(run, (Identifier){0}, *name);
    EACH (import, input->header->imports)
        is_ready &= visit_interface(run, import->package, import->name);
    input->has_failed = !is_ready || !compile_input(run, input);
    input->is_finished = true;
    return !input->has_failed;
}

bool compile_batch(const Batch *batch, Buffer *messages)
{
    Run run = {.batch = batch, .messages = messages};
    run.names.arena = run.diagnostics.arena = &run.arena;
    run.on_disk = finder_for_folders(&run.arena, batch->folders);
    EACH (path, batch->files)
        read_input(&run, *path);

    bool succeeded = true;
    EACH (input, run.inputs)
        succeeded &= visit(&run, *input);
    succeeded &= !run.diagnostics.error_count;
    if (succeeded && batch->dependency_file)
        succeeded = write_output(&run, batch->dependency_file, buffer_bytes(&run.rules));

    diagnostics_render(&run.diagnostics, batch->style, messages);
    buffer_free(&run.rules);
    arena_free(&run.arena);
    return succeeded;
}
