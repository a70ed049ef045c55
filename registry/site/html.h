/* Writing HTML in which users' text stays text. */
#ifndef TOIL_REGISTRY_SITE_HTML_H
#define TOIL_REGISTRY_SITE_HTML_H

#include "lib/base/buffer.h"

/* The format is markup, and its arguments never are: `%s` is escaped, fit for an element or a
 * quoted attribute. The only other conversions are `%d` and `%u`. */
void html(Buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);
void html_text(Buffer *out, Bytes text);

/* A line in which `backticks` mark code. This and the next write nothing for NULL. */
void html_phrase(Buffer *out, const char *text);
/* Documentation: phrases in paragraphs, which blank lines part, and indented code. */
void html_prose(Buffer *out, const char *text);

/* A link if the address is on the web, and otherwise text. */
void html_address(Buffer *out, const char *url);

/* NULL for NULL. */
const char *first_sentence(Arena *arena, const char *text);

#endif
