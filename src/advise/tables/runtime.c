/* The rules on exceptions, debug entries, TLS and the load configuration. */
#include "advise/loaders/conditions.h"
#include "advise/tables/subjects.h"
#include "core/image/walk.h"
#include "read/directories/records.h"

#include <pegate/addresses.h>
#include <pegate/clr.h>
#include <pegate/debug.h>
#include <pegate/exceptions.h>
#include <pegate/load_config.h>

/* Windows XP wanted this Size in the directory entry, so x86 linkers still write it. */
enum { X86_CONFIG_ENTRY_SIZE = 0x40 };
enum { CLR_IL_ONLY = 0x1, GUARD_COOKIE_UNUSED = 0x800 };

static void advise_functions(rule_judge *judge, pegate_exception_iter *iter)
{
    const uint32_t image_size = judge->image->size_of_image;
    pegate_exception function;
    uint32_t previous = 0;

    for (uint32_t i = 0; pegate_exception_next(iter, &function) == PEGATE_OK; i++) {
        const rule_place place = record_at(
            entry_offset(&iter->walk.internal.table, wide_index(0, i, iter->internal.entry_size)));

        if (function.begin_address < previous) {
            pegate_report(judge, place, RULE_EXCEPTION_ORDER, function.begin_address, previous);
            return;
        }
        /* The start may have the Thumb bit. */
        if (function.end_address < (function.begin_address & ~1U) ||
            function.end_address > image_size) {
            pegate_report(judge, place, RULE_EXCEPTION_RANGE, function.end_address, image_size);
            return;
        }
        previous = function.begin_address;
    }
    expect_readable(judge, &iter->walk);
}

void pegate_advise_exceptions(rule_judge *judge)
{
    const uint32_t size = pegate_directory_or_zero(judge->image, PEGATE_DIRECTORY_EXCEPTION).size;
    pegate_exception_iter iter;

    pegate_exception_begin(&iter, judge->image);
    if (iter.internal.entry_size != 0)
        expect_whole_entries(judge, PEGATE_DIRECTORY_EXCEPTION, size, iter.internal.entry_size);
    advise_functions(judge, &iter);
    if (pegate_hybrid_machine(judge->image) == judge->image->machine)
        return;
    pegate_hybrid_exception_begin(&iter, judge->image);
    advise_functions(judge, &iter);
}

void pegate_advise_debug(rule_judge *judge)
{
    pegate_debug_iter iter;
    pegate_debug entry;

    pegate_debug_begin(&iter, judge->image);
    while (pegate_debug_next(&iter, &entry) == PEGATE_OK)
        continue;
    expect_readable(judge, &iter.walk);
    /* The iterator's end allows for the linkers that mean something else by the Size. */
    expect_whole_entries(judge, PEGATE_DIRECTORY_DEBUG, (uint32_t)iter.internal.end,
                         DEBUG_ENTRY_SIZE);
}

void pegate_advise_tls(rule_judge *judge)
{
    pegate_address_iter iter;
    pegate_address callback;

    pegate_address_begin(&iter, judge->image, PEGATE_ADDRESSES_TLS_CALLBACKS);
    while (pegate_address_next(&iter, &callback) == PEGATE_OK)
        continue;
    expect_readable(judge, &iter.walk);
}

static void advise_guard_table(rule_judge *judge, pegate_address_table table)
{
    const uint32_t image_size = judge->image->size_of_image;
    pegate_address_iter iter;
    pegate_address entry;
    uint64_t previous = 0;

    pegate_address_begin(&iter, judge->image, table);
    while (pegate_address_next(&iter, &entry) == PEGATE_OK) {
        const rule_place place = record_at(entry_offset(
            &iter.walk.internal.table, iter.walk.internal.position - iter.internal.stride));

        if (entry.value >= image_size) {
            pegate_report(judge, place, RULE_GUARD_TABLE_ENTRY, entry.value, image_size);
            return;
        }
        if (entry.value < previous) {
            pegate_report(judge, place, RULE_GUARD_TABLE_ORDER, entry.value, previous);
            return;
        }
        previous = entry.value;
    }
    expect_readable(judge, &iter.walk);
}

static uint64_t config_or_zero(const pegate_image *image, pegate_config_id id)
{
    pegate_field field;

    return pegate_config_read(image, id, &field) == PEGATE_OK ? field.value : 0;
}

static bool runs_native_code(const pegate_image *image)
{
    pegate_clr clr;
    const bool is_il_only =
        pegate_clr_read(image, &clr) == PEGATE_OK && (clr.flags & CLR_IL_ONLY) != 0;

    return image->entry_point != 0 && !is_il_only;
}

static void advise_cookie(rule_judge *judge, const pegate_image *image)
{
    const bool is_settled =
        config_or_zero(image, PEGATE_CONFIG_SECURITY_COOKIE) != 0 ||
        (config_or_zero(image, PEGATE_CONFIG_GUARD_FLAGS) & GUARD_COOKIE_UNUSED) != 0;

    if (subsystem_version(image) >= VERSION_OF(6, 3) &&
        image->subsystem <= PEGATE_SUBSYSTEM_WINDOWS_CUI && runs_native_code(image) && !is_settled)
        pegate_report(judge, HEADERS, RULE_SECURITY_COOKIE, subsystem_version(image),
                      VERSION_OF(6, 3));
}

void pegate_advise_load_config(rule_judge *judge)
{
    const pegate_image *image = judge->image;
    const pegate_directory entry = pegate_directory_or_zero(image, PEGATE_DIRECTORY_LOAD_CONFIG);
    pegate_field size;
    const pegate_status status = pegate_config_read(image, PEGATE_CONFIG_SIZE, &size);

    advise_cookie(judge, image);
    if (status == PEGATE_ABSENT)
        return;
    if (status != PEGATE_OK) {
        pegate_report_field(judge, RULE_TABLE_UNREADABLE, entry.offset);
        return;
    }
    if (image->machine != PEGATE_MACHINE_I386 || entry.size != X86_CONFIG_ENTRY_SIZE)
        pegate_expect_equal(judge, record_at(entry.offset), RULE_LOAD_CONFIG_SIZE, entry.size,
                            size.value);
    for (uint32_t table = PEGATE_ADDRESSES_SE_HANDLERS;
         table <= PEGATE_ADDRESSES_GUARD_EH_CONTINUATIONS; table++)
        advise_guard_table(judge, (pegate_address_table)table);
}
