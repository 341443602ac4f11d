/* The structure-aware mutator that both engines share. */
#ifndef FUZZ_MUTATOR_H
#define FUZZ_MUTATOR_H

#include <stddef.h>
#include <stdint.h>

/*
 * Changes the file in place by its structure, and returns its new size, which is at most
 * `capacity`. Returns 0, having changed nothing, if it finds no section table to work from.
 */
size_t mutate_structure(uint8_t *data, size_t size, size_t capacity, uint32_t seed);

#endif
