/*
 * What a harness is written with. A harness is one file in fuzz/harnesses: a function that
 * exercises one area of the API, passes every answer to see*(), and ends with FUZZ_HARNESS.
 */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include <pegate/pegate.h>

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

typedef void fuzz_area(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Runs an area. One input in eight must give the same answers again at another alignment. */
int fuzz_run(fuzz_area *area, const uint8_t *data, size_t size);

/* Runs an area on a copy of the input that changes whenever an answer is seen. */
void fuzz_run_changing(fuzz_area *area, const uint8_t *data, size_t size);

/* The changing_input harness links every other one, and they hand it their areas instead. */
void fuzz_offer_area(fuzz_area *area);

#ifdef FUZZ_OFFER_AREAS
#define FUZZ_HARNESS(area)                                                                         \
    __attribute__((constructor)) static void offer(void)                                           \
    {                                                                                              \
        fuzz_offer_area(area);                                                                     \
    }
#else
#define FUZZ_HARNESS(area)                                                                         \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)                                   \
    {                                                                                              \
        return fuzz_run(area, data, size);                                                         \
    }
#endif

_Noreturn void fuzz_fail(const char *condition, const char *file, int line);
bool fuzz_input_changes(void);

/* REQUIRE always holds. PROPERTY holds as long as the input stays still. */
enum { PROFILE_CHOICES = PEGATE_PROFILE_U_BOOT + 1 };

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
#define PROPERTY(condition) REQUIRE((condition) || fuzz_input_changes())

/* A number below `count` that depends only on the input. */
uint32_t fuzz_choose(uint32_t count);

/* Opens the input as a file or, now and then, as a loaded image. That may fail. */
void fuzz_open(pegate_image *image, const uint8_t *data, size_t size);

void see(uint64_t answer);

/* Reads every byte, so that a sanitizer checks it. see_view also requires it to lie in the file. */
void see_bytes(const void *bytes, size_t size);
void see_view(const pegate_image *image, pegate_bytes view);

/* Requires a known status, and returns whether it is PEGATE_OK. */
bool see_ok(pegate_status status);

/* A hash of all the answers to the last input, for comparing machines. */
uint64_t fuzz_answers(void);

/*
 * Loops over an iterator that has begun. Requires that its items and its work stay in proportion to
 * the file's size, and that an error points into the file.
 */
#define EACH(image, iter, next, item)                                                              \
    for (uint64_t items = 0; fuzz_step(image, &(iter).walk, next(&(iter), &(item)), &items);)

bool fuzz_step(const pegate_image *image, const pegate_walk *walk, pegate_status status,
               uint64_t *items);

#endif
