/*
 * A work is one contestant's way to do one job on one file. It adds each entry that it visits to a
 * tally, so that equal tallies show equal work and no compiler can drop the reading.
 *
 *   open    each section: VirtualAddress + SizeOfRawData
 *   walk    open, and
 *           each imported DLL: the length of its name
 *           each import: its ordinal, or its hint + the length of its name
 *           each export name, and each used slot without one: RVA + the lengths of the name
 *           and of the forwarder
 *           each base relocation but padding: RVA + type
 *   names   walk, less the relocations and the unnamed exports, which goblin does not list
 *   load    counts the bytes of the image, and checksum those of the file
 */
#ifndef PEGATE_BENCH_WORK_H
#define PEGATE_BENCH_WORK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t count;
    uint64_t sum;
} bench_tally;

/* Sets `total`, or returns false if the contestant cannot do the job on this file. */
typedef bool bench_work(const uint8_t *data, size_t size, bench_tally *total);

#ifdef __cplusplus
#define BENCH_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define BENCH_EXPORT __attribute__((visibility("default")))
#endif

static inline void tally_add(bench_tally *tally, uint64_t value)
{
    tally->count++;
    tally->sum += value;
}

#endif
