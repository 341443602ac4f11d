/* Gives libFuzzer the mutator for half of its mutations. PEGATE_NO_MUTATOR turns it off. */
#include "mutator/mutator.h"

#include <stdlib.h>

/* Weak, since other engines link this file too and may lack the function. */
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned int seed);

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned int seed)
{
    static int enabled = -1;

    if (enabled < 0)
        enabled = getenv("PEGATE_NO_MUTATOR") == NULL;
    const size_t mutated =
        enabled && (seed & 0x100) != 0 ? mutate_structure(data, size, capacity, seed) : 0;
    if (mutated != 0)
        return mutated;
    return LLVMFuzzerMutate != NULL ? LLVMFuzzerMutate(data, size, capacity) : size;
}
