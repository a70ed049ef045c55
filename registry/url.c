/* Checking, comparing and redacting the addresses of git repositories. */
#include "registry/url.h"

#include "lib/base/file.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define FILE_SCHEME "file://"
#define SSH_SCHEME "ssh://"

const char *url_problem(const char *url)
{
    static const char *const schemes[] = {"https://", "http://", "git://", SSH_SCHEME, FILE_SCHEME};
    if (*url == '\0')
        return "it is empty";
    for (const char *cursor = url; *cursor; cursor++)
        if (iscntrl((unsigned char)*cursor))
            return "it holds a control character";
    if (*url == '-' || (!url_is_local(url) && (strstr(url, "://-") || strstr(url, "@-"))))
        return "it could be taken for an option, since it or its host starts with `-`";
    for (size_t index = 0; index < COUNT_OF(schemes); index++)
        if (starts_with(url, schemes[index]))
            return NULL;
    const char *separator = url + strcspn(url, ":/");
    if (starts_with(separator, "://") || starts_with(separator, "::"))
        return "only https, http, ssh, git and file addresses are supported";
    return NULL;
}

/* As in git, a colon before any slash makes an address remote. */
bool url_is_local(const char *url)
{
    return starts_with(url, FILE_SCHEME) || url[strcspn(url, ":/")] != ':';
}

bool url_is_relative(const char *url)
{
    return url_is_local(url) && *url != '/' && !starts_with(url, FILE_SCHEME);
}

const char *url_local_path(Arena *arena, const char *url)
{
    if (!starts_with(url, FILE_SCHEME))
        return url;
    Buffer path = {0};
    for (const char *cursor = url + strlen(FILE_SCHEME); *cursor; cursor++) {
        if (*cursor == '%' && isxdigit((unsigned char)cursor[1]) &&
            isxdigit((unsigned char)cursor[2])) {
            buffer_put_char(&path, (char)strtol((char[]){cursor[1], cursor[2], '\0'}, NULL, 16));
            cursor += 2;
        } else {
            buffer_put_char(&path, *cursor);
        }
    }
    return buffer_finish(&path, arena).data;
}

const char *url_resolve(Arena *arena, const char *folder, const char *url)
{
    return url_is_relative(url) ? path_absolute(arena, path_join(arena, folder, url)) : url;
}

/* The secret part of the authority at `start`, up to its `@`; empty if there is none. An SSH user's
 * name is no secret, but an HTTP one is often a token. */
static Bytes find_secret(const char *start, const char *end, bool is_ssh)
{
    const char *at = start;
    for (const char *cursor = start; cursor < end && !strchr("/\"\n", *cursor); cursor++)
        if (*cursor == '@')
            at = cursor;
    const char *first = is_ssh ? memchr(start, ':', (size_t)(at - start)) : start;
    return first ? (Bytes){first, (size_t)(at - first)} : (Bytes){at, 0};
}

const char *url_public(Arena *arena, const char *url)
{
    const char *separator = strstr(url, "://");
    if (!separator)
        return url;
    bool is_ssh = starts_with(url, SSH_SCHEME);
    Bytes secret = find_secret(separator + strlen("://"), url + strlen(url), is_ssh);
    if (secret.length == 0)
        return url;
    return arena_printf(arena, "%.*s%s", (int)(secret.data - url), url,
                        secret.data + secret.length + !is_ssh);
}

const char *url_identity(Arena *arena, const char *url)
{
    bool is_local = url_is_local(url);
    url = is_local ? url_local_path(arena, url) : url_public(arena, url);
    size_t length = strlen(url);
    while (length > 1 && url[length - 1] == '/')
        length--;
    char *identity = arena_substring(arena, url, length);
    /* A server takes `geo` for `geo.git`, but on disk they are two folders. */
    if (!is_local && ends_with(identity, ".git"))
        identity[length - strlen(".git")] = '\0';
    return identity;
}

void url_mask_credentials(char *text, size_t length)
{
    const char *end = text + length;
    for (char *cursor = text; (cursor = memmem(cursor, (size_t)(end - cursor), "://", 3));) {
        bool is_ssh = cursor - text >= 3 && memcmp(cursor - 3, "ssh", 3) == 0;
        cursor += strlen("://");
        Bytes secret = find_secret(cursor, end, is_ssh);
        memset(cursor + (secret.data - cursor), '*', secret.length);
    }
}
