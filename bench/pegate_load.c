/* pegate's works on whole images, and the bare copies that bound their speed. */
#include "work.h"

#include <pegate/pegate.h>

#include <string.h>

BENCH_EXPORT bench_work pegate_work_check, pegate_work_load, pegate_work_checksum, bare_work_load,
    bare_work_copy;

/* Exported, so that no compiler can drop the writes to it. */
BENCH_EXPORT _Alignas(4096) uint8_t bench_memory[64 << 20];

/* Far enough to change every fixup, and a multiple of any real alignment. */
enum { DISPLACEMENT = 0x1000000 };

/* The whole image's sum would cost as much as loading it, so one byte stands for it. */
static bench_tally tally_of_memory(size_t size)
{
    return (bench_tally){ size, bench_memory[0] };
}

bool pegate_work_check(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;

    *total = (bench_tally){ 0, 0 };
    return pegate_open(&image, data, size) == PEGATE_OK &&
           pegate_default_profile(&image) == PEGATE_PROFILE_UEFI &&
           pegate_check(&image, PEGATE_PROFILE_UEFI, NULL) == PEGATE_OK;
}

bool pegate_work_load(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    pegate_needs needs;
    pegate_load_result result;

    if (pegate_open(&image, data, size) != PEGATE_OK ||
        pegate_load_needs(&image, &needs) != PEGATE_OK || needs.size > sizeof bench_memory)
        return false;
    const uint64_t address = needs.preferred_address + (needs.movable ? DISPLACEMENT : 0);
    const pegate_status status = pegate_load(&image, pegate_default_profile(&image), bench_memory,
                                             needs.size, address, &result);

    *total = tally_of_memory(result.size);
    return status == PEGATE_OK;
}

bool pegate_work_checksum(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    uint32_t checksum;

    *total = (bench_tally){ size, data[0] };
    if (pegate_open(&image, data, size) != PEGATE_OK ||
        pegate_checksum_compute(&image, &checksum) != PEGATE_OK)
        return false;
    memcpy(&bench_memory[4], &checksum, sizeof checksum);
    return true;
}

/* Writes each byte of the image once, and checks nothing: only for files that pegate loads. */
bool bare_work_load(const uint8_t *data, size_t size, bench_tally *total)
{
    pegate_image image;
    pegate_section_header header;
    pegate_bytes payload;

    if (pegate_open(&image, data, size) != PEGATE_OK)
        return false;
    size_t written = image.size_of_headers;
    memcpy(bench_memory, data, written);
    for (uint32_t i = 0; i < image.section_count; i++) {
        if (pegate_section_header_read(&image, i, &header) != PEGATE_OK ||
            pegate_section_payload_read(&image, i, &payload) != PEGATE_OK ||
            header.virtual_address < written)
            return false;
        memset(&bench_memory[written], 0, header.virtual_address - written);
        memcpy(&bench_memory[header.virtual_address], payload.data, payload.size);
        written = header.virtual_address + payload.size;
    }
    memset(&bench_memory[written], 0, image.size_of_image - written);
    *total = tally_of_memory(image.size_of_image);
    return true;
}

bool bare_work_copy(const uint8_t *data, size_t size, bench_tally *total)
{
    if (size > sizeof bench_memory)
        return false;
    memcpy(bench_memory, data, size);
    *total = tally_of_memory(size);
    return true;
}
