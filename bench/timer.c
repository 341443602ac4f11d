/* The one timing loop, so that every native contestant pays the same for being called. */
#include "work.h"

#include <time.h>

typedef struct {
    const uint8_t *data;
    size_t size;
} bench_file;

BENCH_EXPORT double bench_time(bench_work *work, const bench_file *files, size_t count,
                               size_t passes);

static double cpu_seconds(void)
{
    struct timespec now;

    (void)clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The CPU seconds that `passes` passes over the files take. */
double bench_time(bench_work *work, const bench_file *files, size_t count, size_t passes)
{
    const double start = cpu_seconds();

    for (size_t pass = 0; pass < passes; pass++) {
        for (size_t i = 0; i < count; i++) {
            bench_tally tally;
            (void)work(files[i].data, files[i].size, &tally);
        }
    }
    return cpu_seconds() - start;
}
