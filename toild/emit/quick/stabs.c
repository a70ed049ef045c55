/* Cutting tcc's stabs down to functions and lines, by shrinking three sections in place. */
#include "toild/emit/quick/stabs.h"

#include <elf.h>
#include <string.h>

enum { STAB_FUNCTION = 0x24, STAB_LINE = 0x44, STAB_SOURCE = 0x64, STAB_INCLUDED = 0x84 };

typedef struct {
    uint32_t name;
    uint8_t type, other;
    uint16_t line;
    uint32_t value;
} Stab;

/* tcc aligns the sections' contents, but not their headers. */
typedef struct {
    Elf64_Shdr header;
    char *header_place, *contents;
} Section;

static Section section_at(char *file, size_t index)
{
    const Elf64_Ehdr *elf = (const Elf64_Ehdr *)file;
    Section section = {.header_place = file + elf->e_shoff + index * sizeof(Elf64_Shdr)};
    memcpy(&section.header, section.header_place, sizeof section.header);
    section.contents = file + section.header.sh_offset;
    return section;
}

static bool find_section(char *file, const char *name, Section *section)
{
    const Elf64_Ehdr *elf = (const Elf64_Ehdr *)file;
    const char *names = section_at(file, elf->e_shstrndx).contents;
    for (size_t i = 0; i < elf->e_shnum; i++) {
        *section = section_at(file, i);
        if (strcmp(names + section->header.sh_name, name) == 0)
            return true;
    }
    return false;
}

static void shrink(Section *section, size_t size)
{
    section->header.sh_size = size;
    memcpy(section->header_place, &section->header, sizeof section->header);
}

/* The first entry is a header, and the next two name the current folder and the C file. */
static bool is_kept(const Stab *stabs, size_t index)
{
    uint8_t type = stabs[index].type;
    return index == 0 || type == STAB_FUNCTION || type == STAB_LINE || type == STAB_INCLUDED ||
           (type == STAB_SOURCE && index > 1);
}

static size_t keep_entries(Section *entries, Section *relocations)
{
    Stab *stabs = (Stab *)entries->contents;
    Elf64_Rela *next = (Elf64_Rela *)relocations->contents;
    const Elf64_Rela *end = next + relocations->header.sh_size / sizeof *next;
    Elf64_Rela *next_kept = next;
    size_t kept = 0;
    for (size_t i = 0; i < entries->header.sh_size / sizeof(Stab); i++) {
        for (; next < end && next->r_offset / sizeof(Stab) == i; next++) {
            next->r_offset -= (i - kept) * sizeof(Stab);
            if (is_kept(stabs, i))
                *next_kept++ = *next;
        }
        if (is_kept(stabs, i))
            stabs[kept++] = stabs[i];
    }
    shrink(entries, kept * sizeof(Stab));
    shrink(relocations, (size_t)((char *)next_kept - relocations->contents));
    return kept;
}

/* Names are in the order of their entries, so each moves down. */
static void keep_names(Stab *stabs, size_t count, Section *names)
{
    size_t size = 1;
    bool has_file = false;
    for (size_t i = 2; i < count; i++) {
        const char *name = names->contents + stabs[i].name;
        if (!stabs[i].name)
            continue;
        size_t length = strlen(name) + 1;
        memmove(names->contents + size, name, length);
        stabs[i].name = (uint32_t)size;
        size += length;
        if (stabs[i].type == STAB_INCLUDED && !has_file) {
            stabs[1].name = stabs[i].name;
            has_file = true;
        }
    }
    shrink(names, size);
}

void trim_stabs(Buffer *object)
{
    Section entries;
    Section names;
    Section relocations;
    if (find_section(object->data, ".stab", &entries) &&
        find_section(object->data, ".stabstr", &names) &&
        find_section(object->data, ".rela.stab", &relocations))
        keep_names((Stab *)entries.contents, keep_entries(&entries, &relocations), &names);
}
