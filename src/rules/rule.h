/*
 * Each row of rules.def as a constant, RULE_name. They are separate objects and not one array, so
 * that a program holds the rows of the rules that it links, and no others.
 */
#ifndef PEGATE_RULES_RULE_H
#define PEGATE_RULES_RULE_H

#include "core/fields.h"
#include "core/part.h"

#include <pegate/check.h>

enum {
#define PEGATE_PROFILE(name, id, rules) COUNTED_PROFILE_##name,
#include <pegate/profiles.def>
#undef PEGATE_PROFILE
    PROFILE_COUNT
};

typedef struct {
    uint16_t number; /* a pegate_rule */
    uint8_t severity[PROFILE_COUNT];
    uint8_t formats; /* IN_ bits */
    bool in_record;
    uint8_t place; /* of the fault: an offset in the record, or else a pegate_field_id */
} rule_row;

#ifndef __FRAMAC__
_Static_assert(_Alignof(rule_row) <= 2, "UNPADDED must not lower its alignment");
#endif

#define O PEGATE_SEVERITY_OFF
#define W PEGATE_SEVERITY_WARNING
#define E PEGATE_SEVERITY_ERROR
#define FIELD(name) .in_record = false, .place = PEGATE_FIELD_##name
#define AT(name) .in_record = true, .place = name##_AT
#define RECORD .in_record = true, .place = 0
#define PEGATE_RULE(name, id, applies_to, at_fault, ...)                                           \
    static const rule_row RULE_##name UNPADDED = { .number = PEGATE_RULE_##name,                   \
                                                   .formats = IN_##applies_to,                     \
                                                   at_fault,                                       \
                                                   .severity = { __VA_ARGS__ } };                  \
    _Static_assert(sizeof((uint8_t[]){ __VA_ARGS__ }) == PROFILE_COUNT,                            \
                   id " needs a severity for each profile");
#include <pegate/rules.def>
#undef PEGATE_RULE
#undef RECORD
#undef AT
#undef FIELD
#undef E
#undef W
#undef O

#endif
