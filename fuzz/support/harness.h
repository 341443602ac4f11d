/*
 * What a harness is written with. An area is a function that exercises a part of the API and passes
 * every answer to see*(). A harness is a file in fuzz/harnesses that names areas in FUZZ_HARNESS.
 */
#ifndef FUZZ_HARNESS_H
#define FUZZ_HARNESS_H

#include <pegate/pegate.h>

#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

typedef void fuzz_area(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Runs each area. For one input in eight, it must give the same answers at another alignment. */
int fuzz_run(fuzz_area *const *areas, size_t count, const uint8_t *data, size_t size);

/* Runs an area on an input that may change. With `between_calls`, each answer changes a byte. */
void fuzz_run_changing(fuzz_area *area, uint8_t *data, size_t size, bool between_calls);

#define FUZZ_HARNESS(...)                                                                          \
    int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)                                   \
    {                                                                                              \
        static fuzz_area *const areas[] = { __VA_ARGS__ };                                         \
        return fuzz_run(areas, COUNT_OF(areas), data, size);                                       \
    }

_Noreturn void fuzz_fail(const char *condition, const char *file, int line);
bool fuzz_input_changes(void);

enum { CORE_PROFILE_CHOICES = PEGATE_PROFILE_EDK2, PROFILE_CHOICES = PEGATE_PROFILE_U_BOOT + 1 };

/* REQUIRE always holds. PROPERTY holds as long as the input stays still. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
#define PROPERTY(condition) REQUIRE((condition) || fuzz_input_changes())

/* A number below `count` that depends on every byte of the input, and on nothing else. */
uint32_t fuzz_choose(uint32_t count);

/* Opens the input as a file or, now and then, as a loaded image. That may fail. */
void fuzz_open(pegate_image *image, const uint8_t *data, size_t size);

/* In a block of exactly its size, for ASan. The caller frees it. */
uint8_t *fuzz_copy(const uint8_t *data, size_t size);

void see(uint64_t answer);

/* Requires that the view lies in the file. */
void see_place(const pegate_image *image, pegate_bytes view);

/* Reads every byte, so that a sanitizer checks it. see_view is see_place and see_bytes. */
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
