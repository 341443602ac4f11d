/* Builds a valid file from the input, and requires that the library reads back what went in. */
#include "compare/compare.h"
#include "generator/generator.h"

static void compare_everything(const subject *s)
{
    static comparison *const areas[] = {
        compare_headers,   compare_sections,   compare_exports, compare_imports,
        compare_resources, compare_provenance, compare_runtime, compare_object,
        compare_archive,   compare_signature,  compare_sbat,    compare_signature_lists,
        compare_checksum,  compare_load,
    };

    for (size_t i = 0; i < COUNT_OF(areas); i++)
        areas[i](s);
}

static void fuzz_generated(const uint8_t *data, size_t size)
{
    const uint32_t kind = fuzz_choose(generated_kind_count());
    size_t file_size;
    uint8_t *file = generate((recipe){ kind, fuzz_choose(2) != 0, data, size }, &file_size);

    listen_to_answers(check_read_back);
    compare(compare_everything, file, file_size);
    listen_to_answers(NULL);
    check_all_read_back();
    free(file);
}

FUZZ_HARNESS(fuzz_generated)
