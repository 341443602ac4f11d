/* What follows the sections' data. */
#include "model/model.h"

static view common_part(view a, view b)
{
    const uint64_t start = greatest(a.offset, b.offset);

    return (view){ start, left_of(least(a.offset + a.size, b.offset + b.size), start) };
}

/* A table that the file does not hold whole is stale, and counts for nothing. */
static view part_in_overlay(const model_file *file, view overlay, view table)
{
    const bool is_there = table.offset != 0 && holds(file, table.offset, table.size);

    return is_there ? common_part(overlay, table) : (view){ 0, 0 };
}

void model_overlay(const model_file *file)
{
    const directory_entry entry = directory_of(file, CERTIFICATES);
    const view overlay = after((view){ 0, file->size }, sections_end(file));
    const view certificates = part_in_overlay(file, overlay, (view){ entry.rva, entry.size });
    const view records = symbol_table(file);
    const view tables = { records.offset, records.size + string_table(file).size };
    const view symbols = part_in_overlay(file, overlay, tables);
    /* Where the two overlap, the symbols end at the certificates. */
    const uint64_t symbols_size = common_part(symbols, certificates).size != 0
                                      ? left_of(certificates.offset, symbols.offset)
                                      : symbols.size;
    const outcome result = is_loadable(file) && overlay.size != 0 ? IS_OK : IS_ABSENT;

    if (!say_outcome("overlay", file->is_mapped ? IS_MAPPED : result))
        return;
    say("overlay.offset", overlay.offset);
    say("overlay.size", overlay.size);
    say("overlay.symbols_size", symbols_size);
    say("overlay.certificates_size", certificates.size);
    say("overlay.other_size", overlay.size - symbols_size - certificates.size);
}
