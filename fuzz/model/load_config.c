/* The load configuration. */
#include "model/walk.h"

/*
 * The width of each field in turn; P is that of a pointer. Lower case marks reserved space, of two
 * bytes for `w` and four for `d`.
 */
static const char widths[] = "4422444"
                             "PPPPPP422"
                             "PPPP"
                             "PPPP4"
                             "224d"
                             "PPPP"
                             "PPPP42w"
                             "P4d"
                             "PPPP"
                             "PPPPPP";

enum { AFFINITY_MASK = 12, HEAP_FLAGS = 13 };

static view place_of(const model_file *file, uint32_t id)
{
    uint64_t offset = 0;

    /* These two have one width in PE32, where Windows keeps them the other way round. */
    if (pointer_size(file) == 4 && (id == AFFINITY_MASK || id == HEAP_FLAGS))
        id = AFFINITY_MASK + HEAP_FLAGS - id;
    for (const char *each = widths; *each != '\0'; each++) {
        const uint64_t width = *each == 'P'                   ? pointer_size(file)
                               : *each == '2' || *each == 'w' ? 2
                                                              : 4;

        if (*each != 'w' && *each != 'd' && id-- == 0)
            return (view){ offset, width };
        offset += width;
    }
    return (view){ 0, 0 };
}

config_field config_field_of(walk *w, uint32_t id)
{
    const config_field absent = { 0, 0, 0 };
    const view place = place_of(w->file, id);
    const directory_entry entry = directory_of(w->file, LOAD_CONFIG);

    if (place.size == 0 || entry.rva == 0)
        return absent;
    const piece table = table_at(w, entry.rva, entry.offset);

    if (table.size < 4)
        stop(w, IS_TRUNCATED, entry.offset);
    if (id != 0 && place.offset + place.size > number_in(w, table, 0, 4))
        return absent;
    if (place.offset + place.size > table.size)
        stop(w, IS_TRUNCATED, entry.offset);
    if (!going(w))
        return absent;
    return (config_field){ number_in(w, table, place.offset, place.size),
                           place_in(table, place.offset), place.size };
}

void model_config(const model_file *file, uint32_t id)
{
    walk w = start_walk(file, "config");
    const config_field field = config_field_of(&w, id);

    if (field.size == 0)
        stop(&w, IS_ABSENT, 0);
    if (!say_result(&w) && w.result != IS_ABSENT)
        return;
    say("config.offset", field.offset);
    say("config.size", field.size);
    say("config.value", field.value);
}

void model_hybrid_machine(const model_file *file)
{
    walk w = start_walk(file, "hybrid machine");
    const bool is_hybrid = config_field_of(&w, CHPE_METADATA).value != 0;

    if (is_hybrid && (file->machine == 0x8664 || file->machine == 0xaa64))
        say(w.name, file->machine == 0x8664 ? 0xa641 : 0xa64e);
    else
        say(w.name, file->machine);
}
