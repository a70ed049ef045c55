/* An optimised program as C: a set of items, each of which names the others that it needs.
 *
 * Items are made on demand, starting from `main`, and their text does not depend on how they are
 * later grouped into files. */
#ifndef TOIL_EMIT_RELEASE_ITEMS_H
#define TOIL_EMIT_RELEASE_ITEMS_H

#include "toild/optimise/graph.h"

/* How much of the program's time an item may account for. Data counts as hot. */
typedef enum { HEAT_HOT, HEAT_LOOPING /* called once, but it has a loop */, HEAT_COLD } Heat;

typedef struct CItem CItem;
typedef VECTOR(CItem *) CItems;
typedef struct ProgramEmitter ProgramEmitter;

typedef void Definer(ProgramEmitter *emitter, CItem *item, Buffer *out);

struct CItem {
    const char *name;
    const char *declaration; /* with no storage class or `;` */
    Bytes definition;
    CItems needs;
    /* NULL for a type, a string or an external, whose declaration is all there is, and is repeated
     * as it stands in each file that needs it. */
    Definer *define;
    void *subject;
    uint64_t hash, unit_hash;
    uint32_t size;
    uint32_t block_count;
    Heat heat;

    const CItem *last_user;
    uint32_t chunk, declared_in; /* the second is one more than a chunk */
    bool is_shared;              /* another chunk needs it */
};

struct ProgramEmitter {
    World *world;
    Arena *arena;
    Bytes inline_natives;
    CItems items;
    Map by_name;
    CItem *current;
    Map selectors; /* from names to their places in tables */
};

CItems emit_program(World *world, Bytes inline_natives);

/* Each of these makes the current item need another, and gives the other's name. */
const char *use_routine(ProgramEmitter *emitter, Routine *routine);
const char *use_global(ProgramEmitter *emitter, Global *global);
const char *use_text(ProgramEmitter *emitter, const Name *text);
const char *use_layer(ProgramEmitter *emitter, Layer *layer);
const char *use_class(ProgramEmitter *emitter, Class *class);
/* The first word of the breed's records, as a pointer. */
const char *use_header(ProgramEmitter *emitter, Breed *breed);
/* The one record of a breed that has no slots. */
const char *use_empty_record(ProgramEmitter *emitter, Breed *breed);
/* A struct whose member `v` is the slot's value. Each slot has its own, which tells the C compiler
 * that a store to one leaves the others alone. */
const char *use_slot(ProgramEmitter *emitter, const Slot *slot);
/* NULL for a function that can be called by its own name, and inlined. */
const char *use_external(ProgramEmitter *emitter, const Function *function);

uint32_t selector_for(const ProgramEmitter *emitter, const Name *name);
bool slot_is_real(const Slot *slot);
bool is_atomic(const Breed *breed);

/* Code that is called indirectly takes and returns only words, and always takes an environment. */
bool passes_real(const Routine *routine, IrKind kind);
bool takes_dummy_environment(const Routine *routine);
void put_routine_header(Buffer *out, const Routine *routine, const char *name);
Definer define_routine;

#endif
