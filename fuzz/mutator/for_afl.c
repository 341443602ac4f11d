/* The mutator as a library for AFL_CUSTOM_MUTATOR_LIBRARY. It runs beside AFL++'s own stages. */
#include "mutator/mutator.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t seed;
    uint8_t buffer[1 << 16];
} afl_state;

afl_state *afl_custom_init(void *fuzzer, unsigned int seed);
size_t afl_custom_fuzz(afl_state *state, uint8_t *data, size_t size, uint8_t **result,
                       const uint8_t *other, size_t other_size, size_t limit);
void afl_custom_deinit(afl_state *state);

afl_state *afl_custom_init(void *fuzzer, unsigned int seed)
{
    afl_state *state = malloc(sizeof *state);

    (void)fuzzer;
    if (state != NULL)
        state->seed = seed;
    return state;
}

size_t afl_custom_fuzz(afl_state *state, uint8_t *data, size_t size, uint8_t **result,
                       const uint8_t *other, size_t other_size, size_t limit)
{
    const size_t capacity = limit < sizeof state->buffer ? limit : sizeof state->buffer;

    (void)other;
    (void)other_size;
    *result = state->buffer;
    if (size > capacity)
        return 0;
    memcpy(state->buffer, data, size);
    return mutate_structure(state->buffer, size, capacity, state->seed += 0x9e3779b9);
}

void afl_custom_deinit(afl_state *state)
{
    free(state);
}
