/* SBAT. The revocation list is the image's overlay or, if it has none, the whole input. */
#include "areas/areas.h"
#include "compare/compare.h"

enum { LARGEST_LIST = 256, MADE_UP_TEXTS = 4 };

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

/* The grammar turns on single characters, which a file's bytes seldom put side by side. */
static void compare_made_up_text(void)
{
    static const char *const words[] = { "grub,3,a,b,c,d",
                                         "grub,4",
                                         "grub,4,",
                                         "grub,\t4,a,b,c,d\n",
                                         "grub",
                                         ",",
                                         ",",
                                         "4",
                                         "65536",
                                         "\n",
                                         "\n",
                                         "\r",
                                         "",
                                         " ",
                                         "\t",
                                         "!",
                                         "~",
                                         "\x7f",
                                         ";" };
    uint8_t text[LARGEST_LIST];
    size_t size = 0;

    for (uint32_t left = 1 + fuzz_choose(8); left != 0; left--) {
        const char *word = words[fuzz_choose(COUNT_OF(words))];

        do /* The empty word stands for a NUL. */
            text[size++] = (uint8_t)*word;
        while (*word != '\0' && *++word != '\0');
    }
    compare(compare_sbat, text, size);
}

void fuzz_sbat(const uint8_t *data, size_t size)
{
    const pegate_image input = { .bytes = { data, size } };
    pegate_image image;
    pegate_overlay overlay;
    pegate_sbat_iter iter;
    pegate_sbat_verdict verdict;
    pegate_bytes list = input.bytes;

    compare(compare_sbat, data, size);
    for (uint32_t i = 0; i < MADE_UP_TEXTS; i++)
        compare_made_up_text();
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
    pegate_sbat_text_begin(&iter, list);
    if (pegate_sbat_judge(&iter, list, &verdict) == PEGATE_ERR_REVOKED)
        see_view(&input, verdict.row.component);
}
