/* EFI signature lists. */
#include "areas/areas.h"
#include "compare/compare.h"

void fuzz_signature_lists(const uint8_t *data, size_t size)
{
    static const size_t hash_sizes[] = { 0, 0, 20, 32, 48, 64, 32, 48, 64 };
    const pegate_image input = { .bytes = { data, size } };
    pegate_signature_iter iter;
    pegate_signature entry;
    uint64_t end = 0;

    compare(compare_signature_lists, data, size);
    pegate_signature_begin(&iter, input.bytes);
    EACH (&input, iter, pegate_signature_next, entry) {
        const pegate_bytes views[] = { entry.data, entry.type, entry.owner, entry.revoked };

        REQUIRE(entry.kind < COUNT_OF(hash_sizes) && entry.type.size == 16 &&
                entry.owner.size == 16);
        REQUIRE(entry.data.size != 0 &&
                (hash_sizes[entry.kind] == 0 || hash_sizes[entry.kind] == entry.data.size));
        REQUIRE(entry.offset >= end && entry.list_offset + 28 <= entry.offset);
        end = entry.offset + entry.owner.size + entry.data.size + entry.revoked.size;
        for (size_t i = 0; i < COUNT_OF(views); i++)
            see_view(&input, views[i]);
        see(entry.kind ^ entry.index);
    }
}
