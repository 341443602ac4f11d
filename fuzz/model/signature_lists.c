/* EFI_SIGNATURE_LIST, from the UEFI specification's chapter on Secure Boot. */
#include "model/walk.h"

enum { HEADER_SIZE = 28, GUID_SIZE = 16 };

/* In the order of pegate_signature_kind. A hash size of 0 allows any data. */
static const struct {
    uint32_t first;
    uint16_t second, third;
    const char *rest;
    uint8_t hash_size, time_size;
} types[] = {
    { 0, 0, 0, "", 0, 0 },
    { 0xa5c059a1, 0x94e4, 0x4aa7, "\x87\xb5\xab\x15\x5c\x2b\xf0\x72", 0, 0 },
    { 0x826ca512, 0xcf10, 0x4ac9, "\xb1\x87\xbe\x01\x49\x66\x31\xbd", 20, 0 },
    { 0xc1c41626, 0x504c, 0x4092, "\xac\xa9\x41\xf9\x36\x93\x43\x28", 32, 0 },
    { 0xff3e5307, 0x9fd0, 0x48c9, "\x85\xf1\x8a\xd5\x6c\x70\x1e\x01", 48, 0 },
    { 0x093e0fae, 0xa6c4, 0x4f50, "\x9f\x1b\xd4\x1e\x2b\x89\xc1\x9a", 64, 0 },
    { 0x3bd2a492, 0x96c0, 0x4079, "\xb4\x20\xfc\xf9\x8e\xf1\x03\xed", 32, 16 },
    { 0x7076876e, 0x80c2, 0x4ee6, "\xaa\xd2\x28\xb3\x49\xa6\x86\x5b", 48, 16 },
    { 0x446dbf63, 0x2502, 0x4cda, "\xbc\xfa\x24\x65\xd2\xb0\xfe\x9d", 64, 16 },
};

static size_t kind_at(const model_file *lists, uint64_t at)
{
    for (size_t kind = 1; kind < LENGTH_OF(types); kind++)
        if (number_at(lists, at, 4) == types[kind].first &&
            number_at(lists, at + 4, 2) == types[kind].second &&
            number_at(lists, at + 6, 2) == types[kind].third &&
            has_bytes(lists, at + 8, types[kind].rest, 8))
            return kind;
    return 0;
}

static void say_list(walk *w, view list)
{
    const size_t kind = kind_at(w->file, list.offset);
    const uint64_t time_size = types[kind].time_size;
    const uint64_t first = HEADER_SIZE + number_at(w->file, list.offset + 20, 4);
    const uint64_t step = number_at(w->file, list.offset + 24, 4);
    const bool suits_type = types[kind].hash_size == 0
                                ? step > GUID_SIZE
                                : step == GUID_SIZE + types[kind].hash_size + time_size;

    if (first > list.size ||
        (first < list.size && (!suits_type || (list.size - first) % step != 0)))
        stop(w, IS_SIGNATURE_LIST, list.offset);
    for (uint64_t i = 0; first + i * step < list.size && say_item(w); i++) {
        const uint64_t at = list.offset + first + i * step;

        say("signature.kind", kind);
        say("signature.list_offset", list.offset);
        say("signature.index", i);
        say("signature.offset", at);
        say_view("signature.type", (view){ list.offset, GUID_SIZE });
        say_view("signature.owner", (view){ at, GUID_SIZE });
        say_view("signature.data", (view){ at + GUID_SIZE, step - GUID_SIZE - time_size });
        say_view("signature.revoked", (view){ at + step - time_size, time_size });
    }
}

void model_signature_lists(const model_file *lists)
{
    walk w = start_walk(lists, "signature");

    for (uint64_t at = 0; at < lists->size && going(&w);) {
        const view list = { at, number_at(lists, at + GUID_SIZE, 4) };

        if (!holds(lists, at, greatest(list.size, HEADER_SIZE)))
            stop(&w, IS_TRUNCATED, at);
        say_list(&w, list);
        at += list.size;
    }
    say_end(&w);
}
