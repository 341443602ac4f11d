#include "cli/input/variable_store.h"
#include "cli/input/small_file.h"

#include <string.h>

enum { VOLUME_SIGNATURE_AT = 40, VOLUME_HEADER_LENGTH_AT = 48 };
enum { GUID_SIZE = 16, STORE_SIZE_AT = 16, STORE_STATE_AT = 20, STORE_HEADER_SIZE = 28 };
enum { STORE_IS_HEALTHY = 0xfe5a, RECORD_START = 0x55aa, ERASED = 0xff };
enum { RECORD_STATE_AT = 2, RECORD_ATTRIBUTES_AT = 4, RECORD_ALIGNMENT = 4 };
enum { STATE_ADDED = 0x3f, STATE_BEING_REPLACED = 0x3e };
/* Each search reads all of it. Real ones have less than one MiB, however their file is padded. */
enum { LARGEST_STORE = 8 << 20 };
/* Either header ends with the sizes of the name and of the value, and the vendor. */
enum { PLAIN_HEADER_SIZE = 32, AUTHENTICATED_HEADER_SIZE = 60, HEADER_TAIL_SIZE = 24 };

static const char plain_guid[] = "\x16\x36\xcf\xdd\x75\x32\x64\x41\x98\xb6\xfe\x85\x70\x7f\xfe\x7d";
static const char authenticated_guid[] =
    "\x78\x2c\xf3\xaa\x7b\x94\x9a\x43\xa1\x80\x2e\x14\x4e\xc3\x77\x92";

bool is_firmware_volume(pegate_bytes file)
{
    return bytes_start_with(bytes_after(file, VOLUME_SIGNATURE_AT), "_FVH", 4);
}

store_walk store_begin(pegate_bytes file)
{
    const pegate_bytes store = bytes_after(file, bytes_u16(file, VOLUME_HEADER_LENGTH_AT));
    const bool is_plain = bytes_start_with(store, plain_guid, GUID_SIZE);
    const uint32_t size = bytes_u32(store, STORE_SIZE_AT);

    if (!is_firmware_volume(file) ||
        !(is_plain || bytes_start_with(store, authenticated_guid, GUID_SIZE)))
        return (store_walk){ .problem = "it does not start with a variable store of EDK2's" };
    if (size < STORE_HEADER_SIZE || size > store.size)
        return (store_walk){ .problem = "the variable store is cut short" };
    if (size > LARGEST_STORE)
        return (store_walk){ .problem = "the variable store passes the limit of 8 MiB" };
    if (bytes_u16(store, STORE_STATE_AT) != STORE_IS_HEALTHY)
        return (store_walk){ .problem = "the variable store is marked as unformatted or damaged" };
    return (store_walk){ bytes_after(bytes_before(store, size), STORE_HEADER_SIZE),
                         is_plain ? PLAIN_HEADER_SIZE : AUTHENTICATED_HEADER_SIZE, NULL };
}

/* A record whose start is damaged would otherwise hide all that follow it. */
static bool end_walk(store_walk *walk)
{
    for (size_t at = 0; at < walk->rest.size; at++)
        if (walk->rest.data[at] != ERASED)
            walk->problem = "the variable store is damaged: data follows its last whole variable";
    walk->rest.size = 0;
    return false;
}

bool store_next(store_walk *walk, stored_variable *variable)
{
    while (bytes_u16(walk->rest, 0) == RECORD_START && walk->rest.size >= walk->header_size) {
        const pegate_bytes record = walk->rest;
        const pegate_bytes tail = bytes_after(record, walk->header_size - HEADER_TAIL_SIZE);
        const pegate_bytes body = bytes_after(record, walk->header_size);
        const size_t name_size = bytes_u32(tail, 0);
        const size_t value_size = bytes_u32(tail, 4);
        const uint8_t state = record.data[RECORD_STATE_AT];

        if (name_size > body.size || value_size > body.size - name_size) {
            *walk = (store_walk){
                .problem = "the variable store is damaged: a variable's size leads past its end"
            };
            return false;
        }
        const size_t size = name_size + value_size;

        walk->rest = bytes_after(body, size + (0 - size) % RECORD_ALIGNMENT);
        *variable = (stored_variable){
            .name = bytes_before(body, name_size),
            .vendor = bytes_before(bytes_after(tail, 8), GUID_SIZE),
            .value = bytes_before(bytes_after(body, name_size), value_size),
            .attributes = bytes_u32(record, RECORD_ATTRIBUTES_AT),
            .is_being_replaced = state == STATE_BEING_REPLACED,
        };
        if (state == STATE_ADDED || state == STATE_BEING_REPLACED)
            return true;
    }
    return end_walk(walk);
}
