/* Collecting breaches, and what a profile makes of them. */
#include "model/rules.h"

#include <stdlib.h>

static const struct {
    const char *name, *severities;
    bool is_for_data;
} rows[RULE_COUNT] = {
#define RULE(name, severities, is_for_data) { #name, severities, is_for_data },
#include "model/rules.def"
#undef RULE
};

const char *rule_name(model_rule each)
{
    return rows[each].name;
}

/* 'E', 'W' or '-'. shim takes a SectionAlignment of 0 for a page. */
static char severity_of(const breach *each, model_profile judge)
{
    if (judge == DATA_ONLY && !rows[each->broken].is_for_data)
        return '-';
    if (judge == SHIM && each->broken == SECTION_ALIGNMENT_POWER && each->found == 0)
        return '-';
    return rows[each->broken].severities[judge == DATA_ONLY ? UEFI : judge];
}

culprit in_field(const model_file *file, uint32_t id)
{
    const view place = field_place(file, id);

    return at_offset(place.size != 0 ? place.offset : UNFIXED);
}

void expect(breaches *list, model_rule each, bool is_kept, culprit at, uint64_t found,
            uint64_t wanted)
{
    if (is_kept)
        return;
    list->items = with_room(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = (breach){ each, at, found, wanted };
}

void expect_at_least(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted)
{
    expect(list, each, found >= wanted, at, found, wanted);
}

void expect_at_most(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted)
{
    expect(list, each, found <= wanted, at, found, wanted);
}

void expect_equal(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t wanted)
{
    expect(list, each, found == wanted, at, found, wanted);
}

void expect_set(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t bit)
{
    expect(list, each, (found & bit) != 0, at, found, bit);
}

void expect_clear(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t bit)
{
    expect(list, each, (found & bit) == 0, at, found, bit);
}

void expect_multiple(breaches *list, model_rule each, culprit at, uint64_t found, uint64_t unit)
{
    expect(list, each, !is_power_of_two(unit) || found % unit == 0, at, found, unit);
}

int compare_breaches(const void *first, const void *second)
{
    const breach *a = first;
    const breach *b = second;

    if (a->broken != b->broken)
        return a->broken < b->broken ? -1 : 1;
    if (a->at.section != b->at.section)
        return a->at.section < b->at.section ? -1 : 1;
    return (a->at.offset > b->at.offset) - (a->at.offset < b->at.offset);
}

static bool is_broken(const breaches *list, model_rule wanted)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].broken == wanted)
            return true;
    return false;
}

bool is_left_open(const breaches *list, model_rule each)
{
    static const model_rule after[][2] = {
        { ENTRY_NOT_EXECUTABLE, SECTION_OVERLAP },
        { CERTIFICATE_TABLE_OVERLAP, DIGEST_UNDEFINED },
        { CERTIFICATE_TABLE_OVERLAP, CERTIFICATE_TABLE_RANGE },
        { UNSIGNED_LOADED_BYTES, DIGEST_UNDEFINED },
        { DIGEST_UNDEFINED, CERTIFICATE_TABLE_RANGE },
        { RELOCATION_BLOCK_ALIGNMENT, RELOCATION_TABLE },
        { RELOCATION_BLOCK_ALIGNMENT, RELOCATION_BLOCK },
    };

    for (size_t i = 0; i < sizeof after / sizeof after[0]; i++)
        if (after[i][0] == each && is_broken(list, after[i][1]))
            return true;
    return false;
}

static bool has_error(const breaches *list, model_profile judge)
{
    for (size_t i = 0; i < list->count; i++)
        if (severity_of(&list->items[i], judge) == 'E')
            return true;
    return false;
}

static void say_breach(const breach *each, model_profile judge)
{
    say(rule_name(each->broken), each->broken);
    say("finding.is_error", severity_of(each, judge) == 'E');
    say("finding.section", each->at.section);
    say("finding.offset", each->at.offset);
    say("finding.found", each->found);
    say("finding.wanted", each->wanted);
}

void model_findings(const breaches *list, model_profile judge)
{
    for (size_t i = 0; i < list->count; i++)
        if (severity_of(&list->items[i], judge) != '-' &&
            !is_left_open(list, list->items[i].broken))
            say_breach(&list->items[i], judge);
}

void model_verdict(const breaches *list, model_profile judge)
{
    const bool is_loader = judge >= EDK2 && judge <= U_BOOT;

    if (list->file->is_mapped || list->file->opened != IS_OK)
        (void)say_outcome("verdict", list->file->is_mapped ? IS_MAPPED : IS_ARGUMENT);
    else if (judge == DATA_ONLY && !is_pe(list->file))
        (void)say_outcome("verdict", IS_FORMAT);
    else if (has_error(list, judge))
        (void)say_outcome("verdict", IS_REJECTED);
    else
        say_outcomes("verdict", ONLY(IS_OK) | (is_loader ? ONLY(IS_REJECTED) : 0));
}

void model_first_error(const breaches *list, model_profile judge, model_rule broken, culprit at)
{
    for (size_t i = 0; i < list->count; i++) {
        const breach *each = &list->items[i];

        if (each->broken == broken && severity_of(each, judge) == 'E' &&
            each->at.section == at.section &&
            (each->at.offset == at.offset || each->at.offset == UNFIXED)) {
            say_breach(each, judge);
            return;
        }
    }
}
