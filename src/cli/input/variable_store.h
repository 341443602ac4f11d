/* Walks a variable store as EDK2 keeps it in flash, such as OVMF_VARS.fd. */
#ifndef PEGATE_CLI_INPUT_VARIABLE_STORE_H
#define PEGATE_CLI_INPUT_VARIABLE_STORE_H

#include <pegate/pegate.h>

typedef struct {
    pegate_bytes name; /* UCS-2, with its NUL */
    pegate_bytes vendor;
    pegate_bytes value;
    uint32_t attributes;
    bool is_being_replaced; /* so it counts only if the store has no other copy */
} stored_variable;

typedef struct {
    pegate_bytes rest;
    size_t header_size;
    const char *problem; /* NULL unless the store is damaged, or is none */
} store_walk;

bool is_firmware_volume(pegate_bytes file);
store_walk store_begin(pegate_bytes file);

/* The next variable that is not deleted. After false, the store was whole only if it has no
 * `problem`. */
bool store_next(store_walk *walk, stored_variable *variable);

#endif
