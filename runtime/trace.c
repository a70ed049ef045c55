/* The call stack after a run-time error, in a program that tcc compiled.
 *
 * Running code pays nothing for it. tcc always chains frame pointers, and the stabs that it leaves
 * in the executable for debuggers say which function and line an address belongs to. */
#include "runtime/internal.h"

#include <elf.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { INNER_FRAMES = 16, OUTER_FRAMES = 6, STAB_FUNCTION = 0x24, STAB_LINE = 0x44 };
enum { STAB_SOURCE = 0x64, STAB_INCLUDED = 0x84 };

typedef struct {
    uint32_t name;
    uint8_t type, other;
    uint16_t line;
    uint32_t value;
} Stab;

typedef struct {
    const Stab *stabs;
    size_t count;
    const char *names;
} Stabs;

typedef struct Frame {
    const struct Frame *caller;
    size_t return_address;
} Frame;

typedef struct {
    const char *function, *file;
    unsigned line;
} Place;

static Stabs read_stabs(void)
{
    Stabs stabs = {0};
    int file = open("/proc/self/exe", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return stabs;
    const char *image =
        mmap(NULL, (size_t)lseek(file, 0, SEEK_END), PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (image == MAP_FAILED)
        return stabs;

    const Elf64_Ehdr *header = (const Elf64_Ehdr *)image;
    const Elf64_Shdr *sections = (const Elf64_Shdr *)(image + header->e_shoff);
    for (unsigned i = 0; i < header->e_shnum; i++) {
        const char *name = image + sections[header->e_shstrndx].sh_offset + sections[i].sh_name;
        if (strcmp(name, ".stab") == 0) {
            stabs.stabs = (const Stab *)(image + sections[i].sh_offset);
            stabs.count = sections[i].sh_size / sizeof(Stab);
        } else if (strcmp(name, ".stabstr") == 0) {
            stabs.names = image + sections[i].sh_offset;
        }
    }
    return stabs.names ? stabs : (Stabs){0};
}

/* A function's stabs give its start, then its lines' offsets, and last its size. */
static Place find_place(const Stabs *stabs, size_t address)
{
    Place place = {0};
    const char *file = "";
    size_t start = 0;
    for (const Stab *stab = stabs->stabs; stab < stabs->stabs + stabs->count; stab++) {
        const char *name = stabs->names + stab->name;
        if (stab->type == STAB_SOURCE || stab->type == STAB_INCLUDED) {
            file = name;
        } else if (stab->type == STAB_FUNCTION && *name) {
            if (stab->value > address)
                break;
            start = stab->value;
            place = (Place){name, file, 0};
        } else if (stab->type == STAB_LINE && start + stab->value <= address) {
            place.file = file;
            place.line = stab->line;
        }
    }
    return place;
}

/* Toil's `Queue.add` is `Queue$add$N` in C. Other functions are the compiler's own, and give NULL.
 */
static const char *end_of_name(Place place)
{
    const char *end =
        place.function ? memrchr(place.function, '$', strcspn(place.function, ":")) : NULL;
    return end && end[1] >= '0' && end[1] <= '9' ? end : NULL;
}

static bool print_place(Place place)
{
    const char *end = end_of_name(place);
    if (!end)
        return false;
    (void)fputs("  in ", stderr);
    for (const char *next = place.function; next < end; next++)
        (void)fputc(*next == '$' ? '.' : *next, stderr);
    (void)fprintf(stderr, " at %s:%u\n", basename(place.file), place.line);
    return true;
}

/* C libraries may keep anything in the frame pointer's register. */
static const Frame *valid_frame(const Frame *frame, const void *inner)
{
    const char *address = (const char *)frame;
    bool is_valid = address > (const char *)inner && address < toil_stack_base &&
                    (size_t)address % sizeof(size_t) == 0;
    return is_valid ? frame : NULL;
}

void toil_trace(const void *frame, const void *instruction)
{
    Stabs stabs = read_stabs();
    if (!stabs.count)
        return;
    const Frame *first = valid_frame(frame, toil_stack_limit - 1);
    size_t left = 0;
    for (const Frame *next = first; next; next = valid_frame(next->caller, next))
        left++;

    size_t shown = instruction && print_place(find_place(&stabs, (size_t)instruction));
    size_t skipped = 0;
    for (const Frame *next = first; next; next = valid_frame(next->caller, next), left--) {
        if (shown >= INNER_FRAMES && left > OUTER_FRAMES) {
            skipped++;
            continue;
        }
        if (skipped)
            (void)fprintf(stderr, "  ... %zu more ...\n", skipped);
        skipped = 0;
        shown += print_place(find_place(&stabs, next->return_address - 1));
    }
}

ToilWord toil_caller_of(const char *file, size_t index)
{
    static Stabs stabs;
    if (!stabs.count)
        stabs = read_stabs();
    size_t passed = 0;
    const Frame *first = valid_frame(__builtin_frame_address(0), toil_stack_limit - 1);
    for (const Frame *next = first; next; next = valid_frame(next->caller, next)) {
        Place place = find_place(&stabs, next->return_address - 1);
        if (!end_of_name(place))
            continue;
        if (strcmp(basename(place.file), file) == 0) {
            if (passed)
                break;
        } else if (passed++ == index) {
            char text[NAME_MAX + TOIL_NUMBER_SIZE];
            (void)snprintf(text, sizeof text, "%s:%u", basename(place.file), place.line);
            return toil_string_from_c(text);
        }
    }
    return 0;
}
