/* CheckSum: the sum of the file's 16-bit words with carries folded in, plus its size. */
#include "model/model.h"

outcome checksum_of(const model_file *file, uint64_t *checksum)
{
    const view field = field_place(file, CHECK_SUM);
    uint64_t sum = 0;

    if (file->is_mapped || field.size == 0)
        return file->is_mapped ? IS_MAPPED : IS_FORMAT;
    for (uint64_t at = 0; at < file->size; at++)
        if (at < field.offset || at >= field.offset + field.size)
            sum += (uint64_t)file->data[at] << (at % 2 * 8);
    while (sum > 0xffff)
        sum = sum % 0x10000 + sum / 0x10000;
    *checksum = (uint32_t)(sum + file->size);
    return IS_OK;
}

void model_checksum(const model_file *file)
{
    uint64_t checksum = 0;

    if (say_outcome("checksum", checksum_of(file, &checksum)))
        say("checksum.value", checksum);
}

void model_checksum_update(uint8_t *buffer, uint64_t size)
{
    const model_file file = open_file(buffer, size, OPEN_ANY);
    uint64_t checksum = 0;

    if (say_outcome("checksum_update",
                    file.opened != IS_OK ? file.opened : checksum_of(&file, &checksum)))
        store_number(&buffer[field_place(&file, CHECK_SUM).offset], 4, checksum);
}
