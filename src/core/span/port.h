/*
 * All that the library needs from its surroundings: memcpy, memset and memcmp.
 * A port header, which pegate/base.h includes, may map them to other names.
 */
#ifndef PEGATE_CORE_SPAN_PORT_H
#define PEGATE_CORE_SPAN_PORT_H

#include <pegate/base.h>

#if !defined(PEGATE_PORT_HEADER) && __STDC_HOSTED__
#include <string.h>
#elif !defined(PEGATE_PORT_HEADER)
void *memcpy(void *restrict to, const void *restrict from, size_t size);
void *memset(void *to, int value, size_t size);
int memcmp(const void *left, const void *right, size_t size);
#endif

static inline void port_copy(uint8_t *to, const uint8_t *from, size_t size)
{
    memcpy(to, from, size);
}

static inline void port_zero(uint8_t *to, size_t size)
{
    memset(to, 0, size);
}

static inline int32_t port_compare(const uint8_t *left, const uint8_t *right, size_t size)
{
    return (int32_t)memcmp(left, right, size);
}

/*
 * C lets a compiler fetch a value again instead of keeping it, which would undo a check if the
 * input changes meanwhile. An empty asm hides where the value came from, and emits nothing.
 */
#if defined(PIN_VALUE) /* the fuzzers have their own, which changes the value */
#elif defined(__FRAMAC__)
#define PIN_VALUE(variable) (void)(variable)
#elif defined(__GNUC__) || defined(__clang__)
#define PIN_VALUE(variable) __asm__("" : "+r"(variable))
#else
#define PIN_VALUE(variable) ((variable) = *(volatile uint32_t *)&(variable))
#endif

/*
 * For the loader's constants, which GCC would otherwise pad to the alignment of a vector. Only for
 * types with no member wider than 16 bits.
 */
#if defined(__GNUC__) && !defined(__FRAMAC__)
#define UNPADDED __attribute__((aligned(2)))
#else
#define UNPADDED
#endif

/* Hints to GCC: the usual path needs no call, and saves no registers for the rare one. */
#if defined(__GNUC__) && !defined(__clang__) && !defined(__OPTIMIZE_SIZE__) && !defined(__FRAMAC__)
#define USUAL_PATH inline
#define RARE_PATH __attribute__((noinline))
#else
#define USUAL_PATH
#define RARE_PATH
#endif

/* Marks the few functions whose unsigned arithmetic is meant to wrap. */
#if defined(__clang__)
#define WRAPS_ON_PURPOSE __attribute__((no_sanitize("unsigned-integer-overflow")))
#else
#define WRAPS_ON_PURPOSE
#endif

#endif
