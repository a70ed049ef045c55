/* Types are printed as for any message, noting where names fall, and then marked up. */
#include "registry/site/code.h"

#include "lib/types/declaration.h"
#include "lib/types/members.h"

#include <ctype.h>
#include <string.h>

/* A type's text can be exponentially longer than its signature. */
enum { DECLARATION_LIMIT = 20000 };

#define EMPTY_OBJECT "ObjectType end"

static const char keywords[] =
    " and begin break by class ClassType const continue do else elsif end false for func function "
    "hidden if in include inherit is methods mod modifying mutable new nil not ObjectType or "
    "override private proc procedure return reusable reuses self super then to true type var "
    "visible while with writeonly ";
static const char predeclared[] = " Array Boolean Integer MyType Object Real String ";

static bool is_among(const char *words, Bytes word)
{
    for (const char *at = words; (at = memmem(at, strlen(at), word.data, word.length)); at++)
        if (at[-1] == ' ' && at[word.length] == ' ')
            return true;
    return false;
}

/* Measures the token that starts the text, and gives its class in the style sheet, or NULL. */
static const char *classify(Bytes text, size_t *length)
{
    const char *at = text.data, *end = text.data + text.length, *class = NULL;
    if (text.length > 1 && at[0] == '-' && at[1] == '-') {
        class = "comment";
        while (at < end && *at != '\n')
            at++;
    } else if (*at == '"' || *at == '\'') {
        class = "literal";
        for (at++; at < end && *at != *text.data; at++)
            at += *at == '\\' && at + 1 < end;
        at += at < end;
    } else if (is_name_character(*at)) {
        while (at < end && is_name_character(*at))
            at++;
        Bytes word = {text.data, (size_t)(at - text.data)};
        if (is_among(keywords, word))
            class = "keyword";
        else if (is_among(predeclared, word))
            class = "predeclared";
    } else {
        for (at++; at < end && !isascii(*at);)
            at++;
    }
    *length = (size_t)(at - text.data);
    return class;
}

void put_source(Buffer *out, Bytes text)
{
    while (text.length > 0) {
        size_t length;
        const char *class = classify(text, &length);
        if (text.length >= strlen(EMPTY_OBJECT) && starts_with(text.data, EMPTY_OBJECT)) {
            html(out, "<span class=\"predeclared\">Object</span>");
            length = strlen(EMPTY_OBJECT);
        } else if (class) {
            html(out, "<span class=\"%s\">", class);
            html_text(out, (Bytes){text.data, length});
            html(out, "</span>");
        } else {
            html_text(out, (Bytes){text.data, length});
        }
        text = (Bytes){text.data + length, text.length - length};
    }
}

typedef struct {
    size_t offset;
    const TypeDef *def;
} Mention;

/* Plain text, with gaps where the names of types go. */
typedef struct {
    const CodeWriter *writer;
    Buffer text;
    VECTOR(Mention) mentions;
} Draft;

static void note_mention(void *context, const TypeDef *def, Buffer *out)
{
    Draft *draft = context;
    PUSH(draft->writer->page->arena, &draft->mentions, (Mention){out->length, def});
}

static TypeStyle style_for(Draft *draft)
{
    return (TypeStyle){.limit = DECLARATION_LIMIT,
                       .multiline = true,
                       .names_parameters = true,
                       .put_name = note_mention,
                       .context = draft};
}

static void put_mention(const CodeWriter *writer, const TypeDef *def)
{
    Page *page = writer->page;
    const Name *id = def->origin.interface;
    const char *name = def->name->text, *text = name;
    if (id && id != writer->chapter->signature->id)
        text = arena_printf(page->arena, "%s::%s", interface_short_name(id), name);
    const Chapter *home = chapter_declaring(writer->edition, def);
    if (home == writer->chapter)
        html(&page->body, "<a href=\"#%s\">%s</a>", name, text);
    else if (home)
        html(&page->body, "<a href=\"%s%s#%s\" title=\"%s::%s\">%s</a>", page->top, home->path,
             name, id->text, name, text);
    else
        html(&page->body, "%s", text);
}

/* Marks up the draft, and frees it. The name that it declares, which starts at `start` and comes
 * before any mention, becomes a link to the declaration itself. */
static void put_draft(Draft *draft, size_t start, const Name *name, const char *anchor)
{
    Buffer *out = &draft->writer->page->body;
    const char *text = buffer_text(&draft->text);
    put_source(out, (Bytes){text, start});
    html(out, "<a class=\"declared\" href=\"#%s\">%s</a>", anchor, name->text);
    size_t done = start + strlen(name->text);
    EACH (mention, draft->mentions) {
        put_source(out, (Bytes){text + done, mention->offset - done});
        put_mention(draft->writer, mention->def);
        done = mention->offset;
    }
    put_source(out, (Bytes){text + done, draft->text.length - done});
    buffer_free(&draft->text);
}

/* Stands a variable of the same name for each parameter. */
static const Type **variables_for(TypeStore *store, Parameters parameters)
{
    const Type **variables = NEW_ARRAY(store->arena, const Type *, parameters.count);
    for (uint32_t index = 0; index < parameters.count; index++)
        variables[index] = new_variable(
            store, (Parameter){.kind = PARAMETER_ANY, .name = parameters.items[index].name});
    return variables;
}

/* Leaves an empty type of the same kind in place of one that has members. */
static const Type *take_members(TypeStore *store, const Type **place)
{
    const Type *type = *place;
    if (!type || !has_members(type) || !type->members.count)
        return NULL;
    *place = members_type(store, type->kind, (Members){0});
    return type;
}

/* The same for the type that ends an item, which is a copy. */
static const Type *take_item_members(TypeStore *store, Item *item)
{
    if (item->kind == ITEM_TYPE) {
        item->def = arena_copy(store->arena, item->def, sizeof *item->def);
        const Type *body = take_members(store, &item->def->body);
        return type_open(store, body, variables_for(store, item->def->parameters));
    }
    const Type *routine = item->type;
    if (routine->kind != TYPE_ROUTINE)
        return take_members(store, &item->type);
    const Type *result = routine->routine.result, *taken = take_members(store, &result);
    item->type = routine_type(store, routine->routine.parameters, result);
    return routine_part(store, routine, taken, variables_for(store, routine->routine.parameters));
}

const Type *put_declaration(const CodeWriter *writer, const Item *item)
{
    TypeStore *store = writer->edition->store;
    Item head = *item;
    const Type *listed = take_item_members(store, &head);
    Draft draft = {.writer = writer};
    TypeStyle style = style_for(&draft);
    item_print(store, &head, &style, &draft.text);
    const char *text = buffer_text(&draft.text);
    if (listed && ends_with(text, " end"))
        draft.text.length -= strlen(" end");
    const char *keyword = starts_with(text, "reusable ") ? strchr(text, ' ') + 1 : text;
    put_draft(&draft, (size_t)(strchr(keyword, ' ') + 1 - text), item->name, item->name->text);
    return listed;
}

void put_member_declaration(const CodeWriter *writer, const Member *member, const char *anchor)
{
    static const char *const modes[] = {
        [MODE_PLAIN] = "", [MODE_MUTABLE] = "mutable ", [MODE_WRITEONLY] = "writeonly "};
    TypeStore *store = writer->edition->store;
    const Type *self =
        new_variable(store, (Parameter){.kind = PARAMETER_ANY, .name = store->my_type});
    Draft draft = {.writer = writer};
    TypeStyle style = style_for(&draft);
    buffer_printf(&draft.text, "%s%s: ", modes[member->mode], member->name->text);
    type_print(store, member_type(store, member, self), &style, &draft.text);
    put_draft(&draft, strlen(modes[member->mode]), member->name, anchor);
}
