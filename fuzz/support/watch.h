/*
 * Two harnesses link a second build of the library, which is compiled with this header before each
 * file. In it, a byte that is read a second time may give another value, and calls are counted.
 */
#ifndef FUZZ_WATCH_H
#define FUZZ_WATCH_H

#include <stddef.h>
#include <stdint.h>

/* Returns what the read at `at`, which found `value`, is to give. */
uint32_t fuzz_reread(const uint8_t *at, uint32_t value);

/* Each read of the span module ends with this, and has these two parameters. */
#define PIN_VALUE(value) ((value) = fuzz_reread(&span.data[offset], value))

/*
 * Which second reads change. Sound code reads the headers again and again, and soon gives up if
 * they all change. So each kind leaves enough alone for a walk to get far.
 */
typedef enum { REREADS_SOON, REREADS_PAST_HEADERS, REREADS_RARELY, REREAD_KINDS } reread_kind;

void rereads_begin(const uint8_t *data, size_t size, reread_kind kind);
void rereads_end(void);

/* Aborts if the library makes more than this many calls from now on. */
void allow_calls(uint64_t count);

#endif
