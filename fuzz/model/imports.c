/* Imports, delay imports and bound imports. */
#include "model/walk.h"

typedef struct {
    uint32_t directory;
    uint8_t size, name, iat, name_table, time_date_stamp;
} descriptor_form;

static const descriptor_form plain_form = { IMPORTS, 20, 12, 16, 0, 4 };
static const descriptor_form delay_form = { DELAY_IMPORTS, 32, 4, 12, 16, 28 };

/* Old delay descriptors hold VAs. What lies below `base` can only be an RVA. */
static uint64_t without_base(uint64_t address, uint64_t base)
{
    return address >= base ? address - base : address;
}

static void say_symbols(walk *w, piece thunks, uint64_t iat, uint64_t base)
{
    const uint64_t width = pointer_size(w->file);

    for (uint64_t at = 0; going(w); at += width) {
        const uint64_t thunk = entry_in(w, thunks, at, width);
        const bool by_ordinal = thunk >> (8 * width - 1) != 0;
        uint64_t hint = 0;
        view name = { 0, 0 };

        if (thunk == 0)
            break;
        if (iat + at > UINT32_MAX)
            stop(w, IS_UNMAPPED, place_in(thunks, at));
        if (!by_ordinal) {
            const piece entry = table_at(w, without_base(thunk, base), place_in(thunks, at));

            hint = entry_in(w, entry, 0, 2);
            name = string_in(w, entry, 2);
        }
        if (!say_item(w))
            break;
        say("import.by_ordinal", by_ordinal);
        say("import.ordinal", by_ordinal ? bits_of(thunk, 0, 16) : 0);
        say("import.hint", hint);
        say_view("import.name", name);
        say("import.slot", iat + at);
    }
    (void)(going(w) ? say_outcome("import symbol", IS_END) : say_result(w));
}

static void say_dll(walk *w, const descriptor_form *form, piece descriptor)
{
    const bool delayed = form == &delay_form;
    const bool has_vas = delayed && number_in(w, descriptor, 0, 4) % 2 == 0;
    const uint64_t base = has_vas ? w->file->image_base : 0;
    const uint64_t name = without_base(number_in(w, descriptor, form->name, 4), base);
    const uint64_t iat = without_base(number_in(w, descriptor, form->iat, 4), base);
    const uint64_t names = without_base(number_in(w, descriptor, form->name_table, 4), base);
    const piece thunks = names != 0 ? table_at(w, names, place_in(descriptor, form->name_table))
                                    : table_at(w, iat, place_in(descriptor, form->iat));
    const view dll = string_in(w, table_at(w, name, place_in(descriptor, form->name)), 0);

    if (!say_item(w))
        return;
    say_view("import.dll", dll);
    say("import.iat_rva", iat);
    say("import.name_table_rva", names);
    say("import.time_date_stamp", number_in(w, descriptor, form->time_date_stamp, 4));
    say("import.module_handle_rva",
        delayed ? without_base(number_in(w, descriptor, 8, 4), base) : 0);
    say_symbols(w, thunks, iat, base);
}

void model_imports(const model_file *file, bool delayed)
{
    const descriptor_form *form = delayed ? &delay_form : &plain_form;
    walk w = start_walk(file, delayed ? "delay import" : "import");
    const piece table = directory_table(&w, form->directory, IS_END);

    for (uint64_t at = 0; going(&w); at += form->size) {
        const piece descriptor = record_in(&w, table, at, form->size);

        if (number_in(&w, descriptor, form->name, 4) == 0 ||
            number_in(&w, descriptor, form->iat, 4) == 0)
            break;
        say_dll(&w, form, descriptor);
    }
    say_end(&w);
}

void model_bound_imports(const model_file *file)
{
    walk w = start_walk(file, "bound import");
    const piece table = directory_table(&w, BOUND_IMPORTS, IS_END);
    uint64_t forwarders_left = 0;

    for (uint64_t at = 0; going(&w); at += 8) {
        const piece entry = record_in(&w, table, at, 8);
        const uint64_t name_offset = number_in(&w, entry, 4, 2);
        const bool is_forwarder = forwarders_left != 0;

        if (name_offset == 0 && !is_forwarder)
            break;
        const view dll = string_in(&w, table, name_offset);

        forwarders_left = is_forwarder ? forwarders_left - 1 : number_in(&w, entry, 6, 2);
        if (!say_item(&w))
            break;
        say_view("bound.dll", dll);
        say("bound.time_date_stamp", number_in(&w, entry, 0, 4));
        say("bound.name_offset", name_offset);
        say("bound.forwarder_count", is_forwarder ? 0 : forwarders_left);
        say("bound.is_forwarder", is_forwarder);
    }
    say_end(&w);
}
