/* The addresses of git repositories: URLs, `user@host:path`, and local paths. */
#ifndef TOIL_REGISTRY_URL_H
#define TOIL_REGISTRY_URL_H

#include "lib/base/buffer.h"

/* Returns NULL, or why git must not be given this address. */
const char *url_problem(const char *url);

/* Whether it is a path or a `file://` URL, which needs no network. */
bool url_is_local(const char *url);
bool url_is_relative(const char *url);
/* The folder of a local address. */
const char *url_local_path(Arena *arena, const char *url);
/* Makes a relative path absolute, starting from `folder`. Other addresses stay as they are. */
const char *url_resolve(Arena *arena, const char *folder, const char *url);

/* The address without its password or token: the only form that may be stored or shown. */
const char *url_public(Arena *arena, const char *url);
/* Equal for the usual ways of writing one repository's address. */
const char *url_identity(Arena *arena, const char *url);

/* Overwrites with `*` the password or token of every URL in a text. */
void url_mask_credentials(char *text, size_t length);

#endif
