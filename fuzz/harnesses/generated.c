/* Builds a valid file from the input, and requires that the library reads back what went in. */
#include "compare/compare.h"
#include "generator/generator.h"

enum { SPOILED_ANYWHERE = 4, SPOILED_IN_HEADERS = 12 };

static void compare_everything(const subject *s)
{
    static comparison *const areas[] = {
        compare_headers,   compare_sections,   compare_exports,  compare_imports,
        compare_resources, compare_provenance, compare_runtime,  compare_object,
        compare_archive,   compare_signature,  compare_sbat,     compare_signature_lists,
        compare_checksum,  compare_load,       compare_firmware, compare_rules,
    };

    for (size_t i = 0; i < COUNT_OF(areas); i++)
        areas[i](s);
}

static void compare_verdicts(const subject *s)
{
    compare_rules(s);
    compare_signature(s);
}

static void compare_opened(comparison *area, const uint8_t *data, size_t size, opening how)
{
    const subject s = open_subject(data, size, how);

    compare_opening(&s);
    area(&s);
}

/*
 * In a loaded image the tables have moved, the padding is gone and the fixups are applied. So a
 * reader that takes its bytes from their place in the file gives a wrong answer there.
 */
static void compare_loaded(const uint8_t *file, size_t size)
{
    const subject s = open_subject(file, size, OPEN_ANY);
    uint8_t *memory = malloc(LARGEST_COMPARED_IMAGE);
    pegate_load_result loaded;

    REQUIRE(memory != NULL);
    if (pegate_load(&s.image, pegate_default_profile(&s.image), memory, LARGEST_COMPARED_IMAGE,
                    far_address(&s), &loaded) == PEGATE_OK) {
        uint8_t *exact = fuzz_copy(memory, loaded.size);

        compare_opened(compare_everything, exact, loaded.size, OPEN_MAPPED);
        free(exact);
    }
    free(memory);
}

/* One of the fields that lie before `end`. There is one, since a file starts with its magic. */
static structural_field some_field(size_t end)
{
    uint32_t index = fuzz_choose(structural_field_count());

    while (structural_field_at(index).offset >= end)
        index = fuzz_choose(structural_field_count());
    return structural_field_at(index);
}

static uint64_t value_of(const uint8_t *file, size_t size, structural_field field)
{
    return number_at(&(model_file){ .data = file, .size = size }, field.offset, field.width);
}

/* Changes one of the fields before `end`, in one of the ways that show a wrong check. */
static void spoil(uint8_t *file, size_t size, size_t end)
{
    const structural_field field = some_field(end);
    const uint64_t value = value_of(file, size, field);
    const uint64_t other = value_of(file, size, some_field(end));
    const uint64_t step = (uint64_t)fuzz_choose(3) - 1;
    const uint64_t values[] = {
        value ^ UINT64_C(1) << (8 * field.width - 1 - fuzz_choose(8)), /* a field read in part */
        value ^ UINT64_C(1) << fuzz_choose(8 * (uint32_t)field.width), /* another flag */
        value + 1,                                                     /* a bound that is off */
        value - 1,
        other + step, /* the bound that another field sets */
        size + step,
        0,
        UINT64_MAX, /* a sum that wraps */
        0 - value,
    };

    store_number(&file[field.offset], field.width, values[fuzz_choose(COUNT_OF(values))]);
}

static void compare_spoiled(comparison *area, const uint8_t *file, size_t size, size_t end,
                            uint32_t fields)
{
    uint8_t *copy = fuzz_copy(file, size);

    for (uint32_t i = 0; i < fields; i++)
        spoil(copy, size, end);
    compare_opened(area, copy, size, OPEN_ANY);
    free(copy);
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
    compare_loaded(file, file_size);
    for (uint32_t i = 0; i < SPOILED_ANYWHERE; i++)
        compare_spoiled(compare_everything, file, file_size, file_size, 1);
    /* Rules are quick to compare, and most of them relate two fields of the headers. */
    for (uint32_t i = 0; i < SPOILED_IN_HEADERS; i++)
        compare_spoiled(compare_verdicts, file, file_size, GENERATED_HEADERS_SIZE, 1 + i % 4);
    free(file);
}

FUZZ_HARNESS(fuzz_generated)
