/* The tables of functions. */
#include "model/walk.h"

typedef enum { NO_TABLE, THREE_RVAS, ARM64_PAIR, THUMB_PAIR, CE_PAIR, FIVE_ADDRESSES } entry_form;

static const uint8_t entry_sizes[] = { [NO_TABLE] = 1,   [THREE_RVAS] = 12, [ARM64_PAIR] = 8,
                                       [THUMB_PAIR] = 8, [CE_PAIR] = 8,     [FIVE_ADDRESSES] = 20 };

typedef struct {
    entry_form form;
    piece entries;
    uint64_t count;
} function_table;

typedef struct {
    uint64_t begin, end, unwind;
    bool is_packed;
    uint64_t first_byte; /* `begin` without a Thumb bit */
} function;

static entry_form form_of(const model_file *file)
{
    const bool is_ce = file->subsystem == 9;

    switch (processor_of(file->machine)) {
    case CPU_X64:
    case CPU_IA64:
        return THREE_RVAS;
    case CPU_ARM64:
        return ARM64_PAIR;
    case CPU_ARMNT:
        return THUMB_PAIR;
    case CPU_MIPS:
    case CPU_ALPHA:
        return FIVE_ADDRESSES;
    case CPU_POWERPC:
        return is_ce ? CE_PAIR : FIVE_ADDRESSES;
    case CPU_SUPERH:
        return CE_PAIR;
    case CPU_ARM:
        return is_efi(file) ? NO_TABLE : CE_PAIR;
    default:
        return NO_TABLE;
    }
}

static function_table table_of(walk *w, entry_form form, directory_entry place)
{
    function_table table = { .form = form };

    if (form == NO_TABLE)
        return table;
    table.count = place.size / entry_sizes[form];
    table.entries = table_at(w, place.rva, place.offset);
    return table;
}

static function_table find_table(walk *w, bool hybrid)
{
    const model_file *file = w->file;
    const directory_entry entry = directory_of(file, EXCEPTIONS);

    if (!hybrid)
        return table_of(w, entry.rva != 0 ? form_of(file) : NO_TABLE, entry);
    if (file->format != PE32_PLUS || (file->machine != 0x8664 && file->machine != 0xaa64))
        return (function_table){ .form = NO_TABLE };
    const config_field pointer = config_field_of(w, CHPE_METADATA);

    if (pointer.value == 0)
        return (function_table){ .form = NO_TABLE };
    const piece metadata = table_at(w, rva_of(file, pointer.value), pointer.offset);
    const piece range = record_in(w, metadata, 64, 8);

    const directory_entry place = { number_in(w, range, 0, 4), number_in(w, range, 4, 4),
                                    range.offset };
    const entry_form form = file->machine == 0x8664 ? ARM64_PAIR : THREE_RVAS;

    return table_of(w, place.size >= entry_sizes[form] ? form : NO_TABLE, place);
}

static function with_length(uint64_t begin, uint64_t first_byte, uint64_t length, uint64_t unwind,
                            bool is_packed)
{
    return (function){ begin, least(first_byte + length, UINT32_MAX), unwind, is_packed,
                       first_byte };
}

static function read_arm(walk *w, piece entry, uint64_t unit)
{
    const uint64_t begin = number_in(w, entry, 0, 4);
    const uint64_t unwind = number_in(w, entry, 4, 4);
    const bool is_packed = unwind % 4 != 0;
    const uint64_t units =
        is_packed ? bits_of(unwind, 2, 11)
                  : bits_of(entry_in(w, table_at(w, unwind, place_in(entry, 4)), 0, 4), 0, 18);

    return with_length(begin, unit == 2 ? begin - begin % 2 : begin, units * unit, unwind,
                       is_packed);
}

static uint64_t short_rva(const walk *w, uint64_t address)
{
    return address != 0 ? (uint32_t)(address - w->file->image_base) : 0;
}

static function read_function(walk *w, const function_table *table, uint64_t index)
{
    const uint64_t size = entry_sizes[table->form];
    const piece entry = record_in(w, table->entries, index * size, size);
    const uint64_t first = number_in(w, entry, 0, 4);
    const uint64_t second = number_in(w, entry, 4, 4);
    const uint64_t third = number_in(w, entry, 8, 4);
    const uint64_t begin = short_rva(w, first);

    if (table->form == THREE_RVAS)
        return (function){ first, second, third, false, first };
    if (table->form == FIVE_ADDRESSES)
        return (function){ begin, short_rva(w, second), short_rva(w, third), false, begin };
    if (table->form == CE_PAIR)
        return with_length(begin, begin - begin % 2,
                           bits_of(second, 8, 22) * (bits_of(second, 30, 1) != 0 ? 4 : 2), second,
                           true);
    return read_arm(w, entry, table->form == THUMB_PAIR ? 2 : 4);
}

static bool say_function(const walk *w, function each)
{
    if (!say_item(w))
        return false;
    say("function.begin", each.begin);
    say("function.end", each.end);
    say("function.unwind", each.unwind);
    say("function.is_packed", each.is_packed);
    return true;
}

void model_exceptions(const model_file *file, bool hybrid)
{
    walk w = start_walk(file, "function");
    const function_table table = find_table(&w, hybrid);

    for (uint64_t i = 0; i < table.count && going(&w); i++)
        (void)say_function(&w, read_function(&w, &table, i));
    say_end(&w);
}

static bool say_function_at(walk *w, bool hybrid, uint64_t rva)
{
    const function_table table = find_table(w, hybrid);

    for (uint64_t low = 0, high = table.count; low < high && going(w);) {
        const uint64_t middle = (low + high) / 2;
        const function probe = read_function(w, &table, middle);

        if (rva < probe.first_byte)
            high = middle;
        else if (rva >= probe.end)
            low = middle + 1;
        else
            return say_function(w, probe);
    }
    return false;
}

void model_exception_find(const model_file *file, uint32_t rva)
{
    walk w = start_walk(file, "exception_find");

    if (say_function_at(&w, false, rva) || say_function_at(&w, true, rva))
        return;
    stop(&w, IS_ABSENT, 0);
    (void)say_result(&w);
}
