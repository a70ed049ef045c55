/* libFuzzer's entry points: `fuzzer --TARGET FOLDER [--seconds=N] [ARGUMENT...]`, from the
 * project's root. The folder is the target's corpus, to which the seeds are added; FOLDER.scratch
 * is made beside it. */
#include "lib/base/file.h"
#include "lib/base/process.h"
#include "tests/fuzz/fuzz.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

/* libFuzzer passes no context. */
static Arena lasting;
static Material material;
static const Target *target;

/* libFuzzer's own limit is on the clock, of which a busy machine gives it only a share. It takes
 * this signal as a request to stop. */
static void stop_after(long processor_seconds)
{
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1};
    struct itimerspec when = {.it_value.tv_sec = processor_seconds};
    promise(timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer) == 0 &&
                timer_settime(timer, 0, &when, NULL) == 0,
            "the timer can be set", "");
}

int LLVMFuzzerInitialize(int *count, char ***arguments) // NOLINT(readability-non-const-parameter)
{
    process_grow_stack();
    for (const Target *const *each = fuzz_targets; *each && *count > 2; each++)
        if (strcmp((*arguments)[1], arena_printf(&lasting, "--%s", (*each)->name)) == 0)
            target = *each;
    if (!target) {
        fputs("usage: fuzzer --TARGET FOLDER [--seconds=N] [ARGUMENT...]\n", stderr);
        exit(2);
    }
    const char *corpus = path_absolute(&lasting, (*arguments)[2]);
    const char *scratch = arena_printf(&lasting, "%s.scratch", corpus);
    promise(folder_make(corpus) && folder_make(scratch), "the folders can be made", corpus);
    setenv("TOIL_HOME", scratch, true);
    material = gather_material(&lasting, scratch);
    Pieces seeds = target->seeds(&material);
    for (uint32_t i = 0; i < seeds.count; i++)
        promise(
            file_write_in_place(arena_printf(&lasting, "%s/seed-%u", corpus, i), seeds.items[i]),
            "the seeds can be written", corpus);

    /* Files after the folder are inputs to replay, and libFuzzer wants then to see no folder. */
    if (*count > 3 && (*arguments)[*count - 1][0] != '-')
        (*arguments)[2] = (*arguments)[1];
    for (int i = 3; i < *count; i++)
        if (starts_with((*arguments)[i], "--seconds="))
            stop_after(strtol(strchr((*arguments)[i], '=') + 1, NULL, 10));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Arena arena = {0};
    target->run(&material, &arena, (Bytes){(const char *)data, size});
    arena_free(&arena);
    return 0;
}

static Bytes random_word(Bytes text, unsigned *seed)
{
    const char *start = text.data + (size_t)rand_r(seed) % text.length;
    const char *last = text.data + text.length;
    while (start > text.data && (!is_name_character(*start) || is_name_character(start[-1])))
        start--;
    const char *end = start;
    while (end < last && is_name_character(*end))
        end++;
    return (Bytes){start, (size_t)(end - start)};
}

/* The new size, or 0. */
static size_t edit_in_place(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    Arena arena = {0};
    Bytes edited = edit_object(&arena, (Bytes){(const char *)data, size}, seed);
    size = edited.length <= capacity ? edited.length : 0;
    if (size)
        memcpy(data, edited.data, size);
    arena_free(&arena);
    return size;
}

/* A changed byte seldom gets past the parser, so half the time one of the input's words takes the
 * place of another. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (target == &object_target && rand_r(&seed) % 4) {
        size_t edited = edit_in_place(data, size, capacity, seed);
        if (edited)
            return edited;
    }
    if (!size || rand_r(&seed) % 2)
        return LLVMFuzzerMutate(data, size, capacity);
    Bytes text = {(const char *)data, size};
    Bytes old = random_word(text, &seed), new = random_word(text, &seed);
    if (size - old.length + new.length > capacity || bytes_equal(old, new))
        return LLVMFuzzerMutate(data, size, capacity);
    size_t at = (size_t)(old.data - text.data);
    Buffer tail = {0};
    buffer_append(&tail, new.data, new.length);
    buffer_append(&tail, old.data + old.length, size - at - old.length);
    memcpy(data + at, buffer_text(&tail), tail.length);
    size = at + tail.length;
    buffer_free(&tail);
    return size;
}
