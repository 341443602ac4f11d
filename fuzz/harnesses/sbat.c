/* SBAT. The revocation list is the image's overlay or, if it has none, the whole input. */
#include "compare/compare.h"

enum { LARGEST_LIST = 256 };

/* Returns whether all of the rows parse. */
static bool see_rows(const pegate_image *input, pegate_sbat_iter *iter)
{
    pegate_sbat_row row;

    EACH (input, *iter, pegate_sbat_next, row) {
        const pegate_bytes fields[] = { row.component, row.vendor, row.package, row.version,
                                        row.url };

        REQUIRE(row.component.size != 0 && row.generation <= 0xffff &&
                row.offset < input->bytes.size);
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            see_view(input, fields[i]);
        see(row.generation);
    }
    return iter->walk.status == PEGATE_END;
}

static void fuzz_sbat(const uint8_t *data, size_t size)
{
    const pegate_image input = { .bytes = { data, size } };
    pegate_image image;
    pegate_overlay overlay;
    pegate_sbat_iter iter;
    pegate_sbat_verdict verdict;
    pegate_bytes list = input.bytes;

    compare(compare_sbat, data, size);
    fuzz_open(&image, data, size);
    if (pegate_overlay_read(&image, &overlay) == PEGATE_OK)
        list = (pegate_bytes){ &data[overlay.offset], overlay.size };
    else if (image.format != PEGATE_FORMAT_NONE)
        list.size = 0;
    list.size = list.size < LARGEST_LIST ? list.size : LARGEST_LIST;

    pegate_sbat_begin(&iter, &image);
    const bool image_parses = see_rows(&input, &iter);
    pegate_sbat_list_begin(&iter, list);
    const bool list_parses = see_rows(&input, &iter);
    const pegate_status status = pegate_sbat_check(&image, list, &verdict);

    if (see_ok(status))
        PROPERTY(image_parses && list_parses);
    if (status == PEGATE_ERR_REVOKED) {
        REQUIRE(verdict.row.generation < verdict.required);
        see_view(&input, verdict.row.component);
    }
}

FUZZ_HARNESS(fuzz_sbat)
