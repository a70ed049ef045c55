/* A tool that `make` runs: `manual FOLDER` writes the manual pages, the completion and the
 * reference there. */
#include "lib/base/file.h"
#include "pkg/manual/manual.h"

#include <stdio.h>

/* Takes the text, and leaves the buffer empty. */
static bool save(Arena *arena, const char *folder, const char *name, Buffer *text)
{
    const char *path = path_join(arena, folder, name);
    bool saved = folder_make(folder) && file_write(path, buffer_bytes(text));
    if (!saved)
        perror(path);
    buffer_free(text);
    return saved;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: manual FOLDER\n", stderr);
        return STATUS_USAGE;
    }
    Arena arena = {0};
    Buffer text = {0};
    const char *folder = argv[1];
    put_main_page(&arena, &text);
    bool saved = save(&arena, folder, "toil.1", &text);
    for (const Command *const *command = commands; *command; command++) {
        put_command_page(&arena, &text, *command);
        saved &= save(&arena, folder, arena_printf(&arena, "toil-%s.1", (*command)->name), &text);
    }
    put_bash_completion(&arena, &text);
    saved &= save(&arena, folder, "toil.bash", &text);
    put_markdown_reference(&arena, &text);
    saved &= save(&arena, folder, "commands.md", &text);
    arena_free(&arena);
    return saved ? STATUS_SUCCESS : STATUS_FAILURE;
}
