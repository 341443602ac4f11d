/* Sorted tables of functions, in each machine's form. */
#include "generator/draft.h"

enum { FUNCTION_COUNT = 5 };

static void put_arm_function(draft *d, uint64_t begin, uint64_t unit, uint64_t flag, view xdata)
{
    const uint64_t word = fresh(d, 4);
    const uint64_t units = flag != 0 ? bits_of(word, 2, 11) : bits_of(word, 0, 18);

    patch(d, xdata.offset, xdata.size, word);
    put_known(d, "function.begin", 4, unit == 2 ? begin + 1 : begin);
    put_known(d, "function.unwind", 4, flag != 0 ? word - word % 4 + flag : xdata.offset + d->bias);
    intend("function.end", begin + units * unit);
}

static void put_address(draft *d, const char *name, uint64_t rva)
{
    intend(name, rva);
    put(d, 4, d->image_base + rva);
}

static void put_ce_function(draft *d, uint64_t begin)
{
    put_address(d, "function.begin", begin);
    const uint64_t word = put_fresh(d, "function.unwind", 4);

    intend("function.end", begin + bits_of(word, 8, 22) * (2U << bits_of(word, 30, 1)));
}

directory_entry put_functions(draft *d, uint16_t machine, uint64_t entry_size)
{
    align(d, 4);
    const uint64_t xdata = put_noise(d, NULL, 4 * FUNCTION_COUNT).offset;
    const directory_entry table = { rva_here(d), FUNCTION_COUNT * entry_size, 0 };

    for (uint64_t i = 0; i < FUNCTION_COUNT; i++) {
        const uint64_t begin = (i + 1) * 0x1f000000 + 4 * fresh(d, 2);

        if (entry_size == 12) {
            put_known(d, "function.begin", 4, begin);
            put_known(d, "function.end", 4, begin + fresh(d, 3));
            (void)put_fresh(d, "function.unwind", 4);
        } else if (entry_size == 20) {
            put_address(d, "function.begin", begin);
            put_address(d, "function.end", begin + fresh(d, 3));
            put_address(d, "function.unwind", fresh(d, 4) / 2);
            (void)put_noise(d, NULL, 8);
        } else if (d->kind->subsystem == WINDOWS_CE) {
            put_ce_function(d, begin);
        } else {
            put_arm_function(d, begin, machine == 0x01c4 ? 2 : 4, i % 3,
                             (view){ xdata + 4 * i, 4 });
        }
    }
    return table;
}

void put_exceptions(draft *d)
{
    if (d->kind->function_size != 0)
        d->directories[EXCEPTIONS] = put_functions(d, d->kind->machine, d->kind->function_size);
}
