/* Exceptions, TLS, the load configuration and the tables of addresses. */
#include "areas/areas.h"
#include "compare/compare.h"

static void see_exceptions(const pegate_image *image)
{
    pegate_exception_iter iter;
    pegate_exception function;
    pegate_exception found;

    pegate_exception_begin(&iter, image);
    EACH (image, iter, pegate_exception_next, function) {
        see(function.begin_address ^ function.end_address ^ function.unwind_data);
        if (items <= 4 && see_ok(pegate_exception_find(image, function.begin_address, &found)))
            REQUIRE(found.begin_address <= (function.begin_address | 1) &&
                    function.begin_address < found.end_address);
    }
    pegate_hybrid_exception_begin(&iter, image);
    EACH (image, iter, pegate_exception_next, function)
        see(function.begin_address ^ function.end_address ^ function.unwind_data);
}

static void see_dynamic_relocations(const pegate_image *image)
{
    pegate_dynamic_relocation_iter iter;
    pegate_dynamic_relocation change;

    pegate_dynamic_relocation_begin(&iter, image);
    EACH (image, iter, pegate_dynamic_relocation_next, change) {
        REQUIRE(change.kind == PEGATE_DYNAMIC_GROUP || (change.size >= 1 && change.size <= 8));
        see(change.symbol ^ change.value ^ change.rva ^ change.offset);
    }
}

void fuzz_runtime(const uint8_t *data, size_t size)
{
    pegate_image image;
    pegate_tls tls;
    pegate_field field;
    pegate_address_iter iter;
    pegate_address address;

    compare(compare_runtime, data, size);
    fuzz_open(&image, data, size);
    see_exceptions(&image);
    see_dynamic_relocations(&image);
    if (see_ok(pegate_tls_read(&image, &tls)))
        see(tls.start_address_of_raw_data ^ tls.end_address_of_raw_data ^ tls.address_of_index ^
            tls.address_of_callbacks ^ tls.characteristics);
    if (see_ok(pegate_config_read(&image, (pegate_config_id)fuzz_choose(60), &field)))
        REQUIRE(field.offset <= size);
    see(field.value);
    see(pegate_hybrid_machine(&image));
    for (uint32_t table = 0; table <= PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS + 1; table++) {
        pegate_address_begin(&iter, &image, (pegate_address_table)table);
        EACH (&image, iter, pegate_address_next, address)
            see(address.value ^ address.entry_rva ^ address.flags);
    }
}
