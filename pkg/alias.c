/* Renaming a scratch folder in messages. */
#include "pkg/alias.h"

#include "lib/base/file.h"

#include <string.h>

const char *alias_text(Arena *arena, Alias alias, const char *text)
{
    if (!alias.folder || !text)
        return text;
    const char *relative = path_relative(arena, ".", alias.folder);
    Buffer out = {0};
    while (*text) {
        const char *folder = starts_with(text, relative) ? relative : alias.folder;
        if (starts_with(text, folder)) {
            buffer_put(&out, alias.prefix);
            text += strlen(folder);
            text += *text == '/';
        } else {
            buffer_put_char(&out, *text++);
        }
    }
    return buffer_finish(&out, arena).data;
}

static void alias_span(Arena *arena, Alias alias, Span *span)
{
    if (!span->source)
        return;
    Source *source = arena_copy(arena, span->source, sizeof *source);
    source->path = alias_text(arena, alias, source->path);
    span->source = source;
}

void alias_diagnostics(Alias alias, Diagnostics *diagnostics, uint32_t first)
{
    Arena *arena = diagnostics->arena;
    for (uint32_t i = first; alias.folder && i < diagnostics->list.count; i++) {
        Diagnostic *diagnostic = diagnostics->list.items[i];
        diagnostic->path = alias_text(arena, alias, diagnostic->path);
        diagnostic->message = alias_text(arena, alias, diagnostic->message);
        alias_span(arena, alias, &diagnostic->span);
        EACH (remark, diagnostic->remarks) {
            remark->message = alias_text(arena, alias, remark->message);
            alias_span(arena, alias, &remark->span);
        }
    }
}
