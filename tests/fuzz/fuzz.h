/* Fuzz targets for the toolchain's own readers. libFuzzer drives them through main.c, and
 * tests/unit/fuzz_test.c replays their seeds. A target aborts when a promise is broken. */
#ifndef TOIL_TESTS_FUZZ_H
#define TOIL_TESTS_FUZZ_H

#include "lib/compat/release.h"

typedef VECTOR(Bytes) Pieces;

/* A source from the project's tests, and what it compiles to. */
typedef struct {
    const char *file;
    Bytes text;
    Bytes output;  /* no data if it does not compile */
    Pieces stored; /* the same in each released format, if it is a fixture */
} SampleUnit;

/* Sources that belong together, each after those that it imports. */
typedef struct {
    VECTOR(SampleUnit) units;
    ReleaseFiles signatures;
} Sample;

typedef struct {
    Arena *arena;
    VECTOR(Sample) samples;
    Pieces json;         /* every manifest, lock and index entry */
    const char *scratch; /* an empty folder */
} Material;

/* Reads the project's tests, examples and library, from the current folder. */
Material gather_material(Arena *arena, const char *scratch);

typedef struct {
    const char *name;
    Pieces (*seeds)(const Material *material);
    void (*run)(const Material *material, Arena *arena, Bytes input);
} Target;

extern const Target source_target, signature_target, object_target, manifest_target, lock_target,
    entry_target, range_target, editor_target;

/* Ends with NULL. */
extern const Target *const fuzz_targets[];

/* An input of several files, sections or messages has a separator between them, not lengths, so
 * that a mutation can grow one piece and leave the others whole. */
Bytes join_pieces(Arena *arena, Pieces pieces);
Pieces split_pieces(Arena *arena, Bytes input);

/* Promises. `detail` is shown if one is broken. */
void promise(bool holds, const char *claim, const char *detail);
/* The text is UTF-8, with no control character but tabs and line feeds. Frees the buffer. */
void promise_printable(Buffer *text);
/* The diagnostics can be shown in every style, and hold an error exactly if `has_failed`. */
void promise_reported(const Diagnostics *diagnostics, bool has_failed);

/* What several targets do with a compiled file. Each tells whether the file was accepted. */
bool try_dump(Arena *arena, const char *path, Bytes contents);
bool try_comparison(Arena *arena, const char *name, ReleaseFiles old, ReleaseFiles new,
                    Verdict *verdict);
bool try_link_check(Arena *arena, Bytes object, ReleaseFiles signatures, Diagnostics *diagnostics);

/* The first object has passed the link check, and the rest are the others of its sample. */
void try_emitting(const Material *material, Arena *arena, Pieces objects, ReleaseFiles signatures);

/* An input of the target `object`, with one edit that the verifier accepts, or else no data. */
Bytes edit_object(Arena *arena, Bytes input, unsigned seed);

/* The signatures, and one more, which hides any other of its name. */
ReleaseFiles with_signature(Arena *arena, ReleaseFiles signatures, const char *name,
                            Bytes contents);

#endif
