/* Exceptions, dynamic relocations, TLS, the load configuration and the tables of addresses. */
#include "compare/compare.h"

static void agree_function(const pegate_exception *function)
{
    AGREE(function->begin_address);
    AGREE(function->end_address);
    AGREE(function->unwind_data);
    AGREE(function->is_packed);
}

static void compare_find(const subject *s, uint32_t rva)
{
    pegate_exception found;

    model_exception_find(&s->file, rva);
    if (AGREE_OK(pegate_exception_find(&s->image, rva, &found)))
        agree_function(&found);
    settle();
}

/* Appends the first functions to `first`, and returns the new count. */
static size_t compare_functions(const subject *s, bool hybrid, pegate_exception *first,
                                size_t count)
{
    pegate_exception_iter iter;
    pegate_exception function;

    model_exceptions(&s->file, hybrid);
    (hybrid ? pegate_hybrid_exception_begin : pegate_exception_begin)(&iter, &s->image);
    AGREE_EACH (iter, pegate_exception_next, function) {
        agree_function(&function);
        if (count < MOST_LOOK_UPS)
            first[count++] = function;
    }
    settle();
    return count;
}

static void compare_exceptions(const subject *s)
{
    pegate_exception first[MOST_LOOK_UPS];
    const size_t count = compare_functions(s, true, first, compare_functions(s, false, first, 0));

    compare_find(s, s->image.entry_point);
    for (size_t i = 0; i < count; i++)
        for (uint32_t back = 0; back <= 1; back++) {
            compare_find(s, first[i].begin_address - back);
            compare_find(s, first[i].end_address - back);
        }
}

static void compare_config(const subject *s)
{
    pegate_field field;
    pegate_dynamic_relocation_iter iter;
    pegate_dynamic_relocation change;

    for (uint32_t id = 0; id <= PEGATE_CONFIG_UMA_FUNCTION_POINTERS + 1; id++) {
        const pegate_status status = pegate_config_read(&s->image, (pegate_config_id)id, &field);

        model_config(&s->file, id);
        if (AGREE_OK(status) || status == PEGATE_ABSENT) {
            AGREE(field.offset);
            AGREE(field.size);
            AGREE(field.value);
        }
    }
    model_hybrid_machine(&s->file);
    AGREE(pegate_hybrid_machine(&s->image));
    model_dynamic_relocations(&s->file);
    pegate_dynamic_relocation_begin(&iter, &s->image);
    AGREE_EACH (iter, pegate_dynamic_relocation_next, change) {
        AGREE(change.symbol);
        AGREE(change.kind);
        AGREE(change.rva);
        AGREE(change.size);
        AGREE(change.value);
        AGREE(change.offset);
    }
    settle();
}

void compare_runtime(const subject *s)
{
    pegate_tls tls;
    pegate_address_iter iter;
    pegate_address address;

    compare_exceptions(s);
    compare_config(s);
    model_tls(&s->file);
    if (AGREE_OK(pegate_tls_read(&s->image, &tls))) {
        AGREE(tls.start_address_of_raw_data);
        AGREE(tls.end_address_of_raw_data);
        AGREE(tls.address_of_index);
        AGREE(tls.address_of_callbacks);
        AGREE(tls.size_of_zero_fill);
        AGREE(tls.characteristics);
    }
    settle();
    for (uint32_t table = 0; table <= PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS + 1; table++) {
        model_addresses(&s->file, table);
        pegate_address_begin(&iter, &s->image, (pegate_address_table)table);
        AGREE_EACH (iter, pegate_address_next, address) {
            AGREE(address.value);
            AGREE(address.flags);
            AGREE(address.entry_rva);
        }
        settle();
    }
}
