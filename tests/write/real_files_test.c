#include "support/file.h"
#include "support/test.h"

/* Wipes what the writers are meant to write, so that they have to bring it back. */
static void assert_round_trip(const uint8_t *file, size_t size)
{
    static pegate_headers headers;
    pegate_section_header header;
    const uint32_t start = (uint32_t)get_from(file, E_LFANEW);
    const size_t end =
        start + 24 + get_from(file, U16(start + 20)) + 40 * get_from(file, U16(start + 6));

    assert_ok(pegate_open(&image, file, size));
    build_zeros(end);
    set_bytes(28, &file[28], 32);
    set_bytes(64, &file[64], start - 64);
    pegate_headers_read(&image, &headers);
    assert_ok(pegate_headers_write(&image, &headers, built, end));
    for (uint32_t i = 0; pegate_section_header_read(&image, i, &header) == PEGATE_OK; i++)
        assert_ok(pegate_section_header_write(&image, i, &header, built, end));
    assert_memory_equal(built, file, end);
}

TEST(the_headers_of_debians_files_round_trip)
{
    const char *list_path = getenv("PEGATE_DEBIAN_FILES");
    char path[4096];
    unsigned count = 0;

    if (list_path == NULL) {
        skip();
        return;
    }
    FILE *list = fopen(list_path, "r");
    assert_non_null(list);
    for (size_t size; fscanf(list, "%4095[^\n]\n", path) == 1; count++) {
        uint8_t *file = read_whole_file(path, &size);
        assert_round_trip(file, size);
        free(file);
    }
    assert_int_equal(fclose(list), 0);
    assert_true(count > 0);
}
