/* Builds a valid file from the input, and requires that the library reads back what went in. */
#include "compare/compare.h"
#include "generator/generator.h"

enum { SPOILED_FIELDS = 6 };

static void compare_everything(const subject *s)
{
    static comparison *const areas[] = {
        compare_headers,   compare_sections,   compare_exports,  compare_imports,
        compare_resources, compare_provenance, compare_runtime,  compare_object,
        compare_archive,   compare_signature,  compare_sbat,     compare_signature_lists,
        compare_checksum,  compare_load,       compare_firmware, compare_safety,
    };

    for (size_t i = 0; i < COUNT_OF(areas); i++)
        areas[i](s);
}

/*
 * A small valid file has zeros in the high bytes of its sizes and counts, so a reader that ignores
 * those bytes goes unnoticed until one is set. A step of 1 finds the edges of bounds.
 */
static void compare_spoiled(uint8_t *file, size_t size)
{
    const structural_field field = structural_field_at(fuzz_choose(structural_field_count()));
    const uint64_t value =
        number_at(&(model_file){ .data = file, .size = size }, field.offset, field.width);
    const uint64_t high_bit = UINT64_C(1) << (8 * field.width - 1 - fuzz_choose(8));
    const uint64_t spoiled[] = { value ^ high_bit, value ^ high_bit, value + 1, value - 1 };

    store_number(&file[field.offset], field.width, spoiled[fuzz_choose(COUNT_OF(spoiled))]);
    const subject s = open_subject(file, size, OPEN_ANY);

    compare_opening(&s);
    compare_everything(&s);
    store_number(&file[field.offset], field.width, value);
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
    for (uint32_t i = 0; i < SPOILED_FIELDS; i++)
        compare_spoiled(file, file_size);
    free(file);
}

FUZZ_HARNESS(fuzz_generated)
