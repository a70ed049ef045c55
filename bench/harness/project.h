/* The generated project, which is the same in every language that has a template.
 *
 * A template is a series of sections, each headed `%% name`. `project` is written once, and
 * `module` for each module; the others are the kinds of method. In a section:
 *
 *   %file PATH   sends the following lines to that file
 *   %each WHAT   repeats the next line that has text, and any empty ones before it, for each
 *                `module`, `method`, `public` method or `private` method
 *   %body        stands for the section of the current method's kind, and repeats with the line
 *                before it
 *   ?            starts a line that is left out of the first modules, which import nothing
 *   $word        stands for a name or number; `$Word` is the same with a capital */
#ifndef TOIL_BENCH_PROJECT_H
#define TOIL_BENCH_PROJECT_H

#include <stddef.h>

typedef struct {
    const char *template; /* its path */
    const char *folder;
    unsigned modules;
    unsigned edits; /* how many have been made */
} Project;

/* Returns the number of lines that it wrote. */
size_t project_write(const Project *project);
/* Changes a number in the body of one method of the middle module. */
void project_edit(Project *project);

#endif
