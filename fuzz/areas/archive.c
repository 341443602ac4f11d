/* The members of archives. */
#include "areas/areas.h"
#include "compare/compare.h"

void fuzz_archive(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_image inner;
    pegate_member_iter iter;
    pegate_member member;
    uint64_t end = 0;

    compare(compare_archive, data, size);
    fuzz_open(&image, data, size);
    pegate_member_begin(&iter, &image);
    EACH (&image, iter, pegate_member_next, member) {
        REQUIRE(member.offset > end &&
                (member.data.size == 0 || member.data.data == &data[member.offset]));
        end = (uint64_t)member.offset + member.data.size;
        see_view(&image, member.name);
        see_view(&image, member.data);
        (void)see_ok(pegate_open(&inner, member.data.data, member.data.size));
    }
}
