/* What the `main` of `toilc` and that of `toild` both say. Each returns an exit status. */
#ifndef TOIL_BASE_USAGE_H
#define TOIL_BASE_USAGE_H

/* Reports wrong usage, quoting `word` after the problem unless it is empty. */
int report_misuse(const char *tool, const char *problem, const char *word);

/* Reports what getopt_long refused with ':' or '?'. `word` is the argument that it read last. */
int report_bad_option(const char *tool, int option, const char *word);

int print_text(const char *text);

#endif
