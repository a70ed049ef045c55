/* A build under way, and the steps that it goes through. build.c calls them in this order. */
#ifndef TOIL_PKG_BUILD_PLAN_H
#define TOIL_PKG_BUILD_PLAN_H

#include "lib/base/workers.h"
#include "lib/format/catalog.h"
#include "pkg/build/build.h"
#include "pkg/build/ledger.h"

/* A unit's role comes from its folder, and says what its file must hold. */
typedef enum { ROLE_INTERFACE, ROLE_MODULE, ROLE_PROGRAM, ROLE_TEST } Role;

typedef struct BuildUnit BuildUnit;
typedef VECTOR(BuildUnit *) BuildUnits;

typedef struct {
    const Package *package;
    const Name *name;
    const char *folder; /* as messages show it */
    bool loom;
    BuildUnits units;
    Map exports; /* a set of ids */
} BuildPackage;

/* An import that leads to one of the build's own interfaces. */
typedef struct {
    BuildUnit *from, *to;
    Extent extent;
} Edge;

#define NO_TASK UINT32_MAX

/* One file to compile, or, in a binary package, one that comes compiled. */
struct BuildUnit {
    BuildPackage *package;
    Role role;
    const char *path;   /* as messages show it */
    const Name *output; /* within the build folder */
    const Name *id;     /* an interface's */
    Bytes contents;
    int read_error; /* errno, or 0 */
    Fingerprint digest;
    UnitHeader header;
    bool is_wanted;   /* by this build's goal; the others only keep their outputs from the sweep */
    bool is_rejected; /* an error was found while planning, so it is not compiled */

    VECTOR(Edge) imports;
    BuildUnits interfaces; /* a module's own */
    BuildUnit *module;     /* the one that implements an interface, if any does */
    uint32_t rank;         /* above that of all it needs, but for a cycle */
    uint32_t mark;         /* for walks through the graph */

    const Record *record; /* the latest, or NULL */
    Fingerprint key;
    bool has_output; /* the recorded output is on disk, and was made under this key */
    uint32_t task;   /* NO_TASK if it needs none */
    Bytes signature; /* an interface's, once it is known to be the latest */
    Fingerprint result;
    Bytes messages;
};

typedef struct {
    Arena *arena;
    NameTable names;
    const BuildOptions *options;
    BuildResult *result;
    Diagnostics *diagnostics;
    const char *folder;   /* absolute */
    const char *standard; /* the standard library's folder */
    Alias alias;          /* the project's */
    bool is_loose;        /* one file and its neighbours, with no manifest */
    bool has_failed;

    VECTOR(BuildPackage *) packages; /* each after its dependencies */
    BuildPackage *root;
    BuildUnits units;    /* by package, role and name, which is the order of their messages */
    BuildUnits schedule; /* the wanted ones, by rank */
    Map interfaces;      /* by id */
    uint32_t last_mark;

    Fingerprint toolchain;
    Map ledger;
    Records products; /* of the executables and link checks, whether wanted this time or not */
    bool is_ledger_stale;
} Build;

/* folder.c: the build folder */
int lock_build_folder(const char *folder, Diagnostics *diagnostics);
Fingerprint toolchain_identity(Arena *arena);
/* Changes whenever the file is written or replaced. Zero if it is not there. */
Fingerprint file_stamp(const char *path);
const char *output_path(const Build *build, Arena *arena, const Name *output);
/* Makes the folders that outputs go in, and removes whatever no source accounts for. */
bool prepare_folder(Build *build);

/* sources.c: finding the units, and reading their headers */
void add_project_units(Build *build, const Project *project);
void add_loose_units(Build *build, const char *path);
Span unit_span(Build *build, const BuildUnit *unit, Extent extent);
void add_messages(Build *build, BuildUnit *unit, const Diagnostics *diagnostics);
/* The same, and fails the build. */
void reject_unit(Build *build, BuildUnit *unit, const Diagnostics *problems);

/* imports.c: what an import means */
const Name *import_id(Build *build, const BuildPackage *from, const HeaderImport *import);
/* Why `from` may not import this interface, or NULL. */
const char *import_refusal(Build *build, const BuildPackage *from, const Name *id);
void check_exports(Build *build);
/* Adds what only the build knows to the compiler's errors about imports that it cannot find. */
void advise_on_imports(Build *build, const BuildUnit *unit, Diagnostics *diagnostics);

/* graph.c: connects the units, reports cycles, and makes the schedule */
void order_units(Build *build);
/* A program, and all the interfaces and modules that it needs. */
BuildUnits units_of_program(Build *build, BuildUnit *program);

/* freshness.c: what has to be looked at again */
BuildUnits units_in_doubt(Build *build);
Fingerprint unit_view(const Build *build, const BuildUnit *unit);

/* signatures.c: signatures as one compilation or link sees them */
typedef struct {
    Build *build;
    Workers *workers; /* NULL once all the compiling is done */
    const BuildUnit *unit;
    Arena *arena;
    Readings readings;
    bool is_blocked; /* an interface that it needs has failed */
} Reader;

/* Waits until the interface is settled, and tells whether its signature can be had. */
bool await_signature(Reader *reader, BuildUnit *interface);
SignatureFinder reader_finder(Reader *reader);
/* Where the standard library would keep a signature; empty for an id of any other package. */
const char *standard_path(const Build *build, Arena *arena, const Name *id);

/* units.c */
void compile_units(Build *build);

/* modules.c: an interface that lacks its module is an error if a program needs it, else a warning
 */
void check_modules(Build *build);

/* executables.c */
const char *executable_name(Arena *arena, const BuildUnit *program);
/* The folder of a role's executables, within the build folder. */
const char *executable_folder(Role role, bool release);
void keep_products(Build *build);
void link_programs(Build *build);

/* build.c */
void show_messages(Build *build, Bytes messages);

#endif
