/*
 * Checked arithmetic. The file's offsets and sizes have 32 bits and the library adds and
 * multiplies them in 64, where they cannot wrap. A result is narrowed only after a range check.
 */
#ifndef PEGATE_CORE_SPAN_ARITH_H
#define PEGATE_CORE_SPAN_ARITH_H

#include "core/span/port.h"

#include <pegate/base.h>

/* A port need not have the limits of <stdint.h>. */
#define LARGEST_U32 0xffffffffU
#define LARGEST_U64 0xffffffffffffffffULL

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

/* The first test keeps the sum from wrapping. For 32-bit values compilers drop it. */
static inline bool range_fits(uint64_t offset, uint64_t size, uint64_t limit)
{
    return size <= LARGEST_U64 - offset && offset + size <= limit;
}

static inline uint64_t wide_add(uint32_t left, uint32_t right)
{
    return (uint64_t)left + right;
}

/* The offset of entry `index` of a table at `start`. */
static inline uint64_t wide_index(uint32_t start, uint32_t index, uint32_t entry_size)
{
    return start + (uint64_t)index * entry_size;
}

/* Where modulo 2^64 is meant, as it is for addresses. */
WRAPS_ON_PURPOSE static inline uint64_t wrapping_add(uint64_t left, uint64_t right)
{
    return left + right;
}

WRAPS_ON_PURPOSE static inline uint64_t wrapping_subtract(uint64_t left, uint64_t right)
{
    return left - right;
}

/* Below the start, the difference wraps to more than any size. */
static inline bool range_holds(uint32_t start, uint32_t size, uint64_t value)
{
    return wrapping_subtract(value, start) < size;
}

/* Each end is the first value after its range. An empty range inside the other overlaps it. */
static inline bool ranges_overlap(uint64_t start, uint64_t end, uint64_t other_start,
                                  uint64_t other_end)
{
    return start < other_end && other_start < end;
}

static inline uint64_t smaller(uint64_t left, uint64_t right)
{
    return left < right ? left : right;
}

static inline uint64_t larger(uint64_t left, uint64_t right)
{
    return left > right ? left : right;
}

/* left - right, or 0 where that would be negative. */
static inline uint64_t excess(uint64_t left, uint64_t right)
{
    return left - smaller(left, right);
}

static inline uint32_t excess32(uint32_t left, uint32_t right)
{
    return left > right ? left - right : 0;
}

static inline bool is_power_of_two(uint64_t value)
{
    return value != 0 && (value & (value - 1)) == 0;
}

/* How far `value` is past a multiple of `alignment`. Only a power of two is used as a mask. */
static inline uint64_t misalignment(uint64_t value, uint64_t alignment)
{
    return is_power_of_two(alignment) ? value & (alignment - 1) : 0;
}

/* `value` must be below 2^63, as any sum of a few 32-bit values is. */
static inline uint64_t aligned_up(uint64_t value, uint32_t alignment)
{
    const uint64_t past = misalignment(value, alignment);
    return past == 0 ? value : value - past + alignment;
}

#endif
