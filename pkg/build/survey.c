/* Reading and hashing many files at once. Threads, since a fork costs as much as a hundred files.
 */
#include "pkg/build/survey.h"

#include "lib/base/file.h"
#include "lib/base/workers.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>

enum { FILES_WORTH_A_THREAD = 64 };

typedef struct {
    Survey files;
    atomic_uint *next;
    Arena arena;
    pthread_t thread;
    bool is_started;
} Surveyor;

static void *survey_some(void *context)
{
    Surveyor *surveyor = context;
    for (uint32_t index; (index = atomic_fetch_add(surveyor->next, 1)) < surveyor->files.count;) {
        SurveyedFile *file = &surveyor->files.items[index];
        Arena scratch = {0};
        Bytes contents;
        if (file_read(file->keeps_contents ? &surveyor->arena : &scratch, file->path, &contents)) {
            file->digest = fingerprint_of(contents);
            file->contents = file->keeps_contents ? contents : (Bytes){0};
        } else {
            file->error = errno;
        }
        arena_free(&scratch);
    }
    return NULL;
}

void survey_files(Arena *arena, Survey files, unsigned jobs)
{
    uint32_t count = files.count / FILES_WORTH_A_THREAD + 1;
    if (count > 1) {
        jobs = jobs ? jobs : processor_count();
        count = count < jobs ? count : jobs;
        fingerprint_prepare();
    }
    atomic_uint next = 0;
    Surveyor *surveyors = NEW_ARRAY(arena, Surveyor, count);
    for (uint32_t i = 0; i < count; i++) {
        surveyors[i] = (Surveyor){.files = files, .next = &next};
        if (i)
            surveyors[i].is_started =
                pthread_create(&surveyors[i].thread, NULL, survey_some, &surveyors[i]) == 0;
    }
    survey_some(&surveyors[0]);
    for (uint32_t i = 0; i < count; i++) {
        if (surveyors[i].is_started)
            pthread_join(surveyors[i].thread, NULL);
        arena_absorb(arena, &surveyors[i].arena);
    }
}
