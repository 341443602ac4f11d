/*
 * PEGATE_MUTANT selects one variant of one check. Without it every check is as written, and the
 * file PEGATE_MUTANT_LOG records, for each variant, the cases in which it would have given another
 * answer. A case is a test or an input, and has the bit of its number modulo 64.
 */
#include "runtime.h"

#include <fcntl.h>
#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

/* scripts/lib/mutation.py numbers the variants in the same way. */
enum { OFF, OFF_THE_OTHER_WAY, PLUS_ONE, MINUS_ONE, VARIANTS };

static long selected = -VARIANTS;
static uint64_t *differences;
static uint64_t cases = UINT64_MAX;
static uint32_t case_number;

/* The linker's --wrap sends four calls here. A program lacks some of the real functions. */
__attribute__((weak)) int __real_main(int argc, char **argv);
__attribute__((weak)) int __real_LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
__attribute__((weak)) __typeof__(_cmocka_run_group_tests) __real__cmocka_run_group_tests;
__attribute__((weak)) void __real_allow_calls(uint64_t count);

static bool is_wanted(uint32_t number)
{
    return (cases >> number % 64 & 1) != 0;
}

int __wrap_LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int result = __real_LLVMFuzzerTestOneInput(data, size);

    case_number++;
    return result;
}

/* A run that records the differences makes each read three times. */
void __wrap_allow_calls(uint64_t count)
{
    __real_allow_calls(differences != NULL ? UINT64_MAX : count);
}

int __wrap__cmocka_run_group_tests(const char *name, const struct CMUnitTest *tests, size_t count,
                                   CMFixtureFunction setup, CMFixtureFunction teardown)
{
    for (case_number = 0; case_number < count; case_number++)
        if (is_wanted(case_number) &&
            __real__cmocka_run_group_tests(name, &tests[case_number], 1, setup, teardown) != 0)
            return 1;
    return 0;
}

static void open_log(const char *path)
{
    const int file = open(path, O_RDWR);
    const off_t size = lseek(file, 0, SEEK_END);

    differences = mmap(NULL, (size_t)size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (differences == MAP_FAILED)
        abort();
}

/* The limit is in processor time, so that a busy machine does not pass for a hang. */
static int run_cases(int argc, char **argv, long milliseconds)
{
    const struct itimerval limit = { .it_value = { milliseconds / 1000,
                                                   milliseconds % 1000 * 1000 } };
    int kept = 1;

    (void)dup2(STDERR_FILENO, STDOUT_FILENO);
    (void)setitimer(ITIMER_PROF, &limit, NULL);
    for (int i = 1; i < argc; i++)
        if (is_wanted((uint32_t)i - 1))
            argv[kept++] = argv[i];
    return __real_main(kept, argv);
}

/*
 * Starting under ASan costs more than most tests do. So one process forks for each line "VARIANT
 * CASES MILLISECONDS" that it reads, and answers with the child's wait status.
 */
static int serve(int argc, char **argv)
{
    long milliseconds;
    int status;

    while (scanf("%ld %" SCNu64 " %ld", &selected, &cases, &milliseconds) == 3) {
        const pid_t child = fork();

        if (child == 0)
            _exit(run_cases(argc, argv, milliseconds));
        if (child < 0 || waitpid(child, &status, 0) != child)
            return 1;
        (void)dprintf(STDOUT_FILENO, "%d\n", status);
    }
    return 0;
}

int __wrap_main(int argc, char **argv)
{
    if (getenv("PEGATE_MUTANT_LOG") != NULL)
        open_log(getenv("PEGATE_MUTANT_LOG"));
    return getenv("PEGATE_MUTANT_SERVE") != NULL ? serve(argc, argv) : __real_main(argc, argv);
}

/* Not in main, so that it works in a fuzzer too. */
__attribute__((constructor)) static void select_mutant(void)
{
    if (getenv("PEGATE_MUTANT") != NULL)
        selected = strtol(getenv("PEGATE_MUTANT"), NULL, 10);
}

static inline uint64_t choose(uint32_t check, uint64_t original, const uint64_t variants[VARIANTS])
{
    for (uint32_t i = 0; i < VARIANTS; i++)
        if (variants[i] != original) {
            if (differences != NULL)
                differences[check * VARIANTS + i] |= UINT64_C(1) << case_number % 64;
            if (selected == check * VARIANTS + i)
                return variants[i];
        }
    return original;
}

/* Nearly every call takes the short way. */
#define CHOOSE(check, original, ...)                                                               \
    (differences == NULL && selected / VARIANTS != (check)                                         \
         ? (uint64_t)(original)                                                                    \
         : choose(check, original, (const uint64_t[]){ __VA_ARGS__ }))

static uint64_t clamped(uint64_t value, mutant_number limit)
{
    return limit < 0 ? 0 : limit < value ? (uint64_t)limit : value;
}

bool mutant_below(uint32_t check, mutant_number left, mutant_number right, int slack)
{
    const mutant_number bound = right + slack;

    return CHOOSE(check, left < bound, true, false, left < bound + 1, left < bound - 1);
}

bool mutant_equal(uint32_t check, mutant_number left, mutant_number right)
{
    return CHOOSE(check, left == right, true, false, left == right + 1, left == right - 1);
}

bool mutant_fits(uint32_t check, bool fits, uint64_t offset, uint64_t size, uint64_t limit)
{
    const mutant_number end = (mutant_number)offset + size;

    return CHOOSE(check, fits, true, fits, end - 1 <= limit, end + 1 <= limit);
}

uint64_t mutant_clamp(uint32_t check, uint64_t least, uint64_t left, uint64_t right)
{
    const mutant_number limit = right;

    return CHOOSE(check, least, left, right, clamped(left, limit + 1), clamped(left, limit - 1));
}

uint64_t mutant_cost(uint32_t check, uint64_t size)
{
    return CHOOSE(check, size, 0, size, size + 1, size - (size != 0));
}

bool mutant_is_wanted(uint32_t check)
{
    return differences != NULL || selected / VARIANTS == check;
}

uint64_t mutant_choose(uint32_t check, uint64_t original, uint64_t first, uint64_t second,
                       uint64_t third)
{
    return CHOOSE(check, original, first, second, third, original);
}

/* It loses its top bit, or gains the one above. */
uint64_t mutant_changed_mask(uint32_t check, uint64_t mask)
{
    const uint64_t top = UINT64_C(1) << (63 - __builtin_clzll(mask));

    return mutant_choose(check, mask, mask & ~top, mask | top << 1, mask);
}
