/*
 * Each row of rules.def as one constant, ROW_OF_name. A step passes that constant to the judge, so
 * a program holds the rows of the rules that it applies and no others.
 */
#ifndef PEGATE_CHECK_ROWS_H
#define PEGATE_CHECK_ROWS_H

#include "core/image.h"

#include <pegate/check.h>

/* The first three are bits, so that a relation by order is the set of outcomes that it allows. */
enum {
    RELATION_NEVER = 0,
    RELATION_BELOW = 1,
    RELATION_EQUAL = 2,
    RELATION_ABOVE = 4,
    RELATION_AT_MOST = RELATION_BELOW | RELATION_EQUAL,
    RELATION_AT_LEAST = RELATION_ABOVE | RELATION_EQUAL,
    RELATION_MULTIPLE_OF = 8,
    RELATION_POWER_OF_TWO,
    RELATION_BITS_SET,
    RELATION_BITS_CLEAR
};

enum {
    SEVERITY_O = PEGATE_SEVERITY_OFF,
    SEVERITY_W = PEGATE_SEVERITY_WARNING,
    SEVERITY_E = PEGATE_SEVERITY_ERROR
};

enum {
    KIND_PE = 1,
    KIND_ROM = 2,
    KIND_TE = 4,
    KIND_OBJECT = 8,
    KIND_OTHER = 16,
    KIND_PE_OR_ROM = KIND_PE | KIND_ROM,
    KIND_IMAGE = KIND_PE | KIND_TE,
    KIND_NOT_IMAGE = KIND_ROM | KIND_OBJECT | KIND_OTHER,
    KIND_ANY = KIND_IMAGE | KIND_NOT_IMAGE
};

/* The field at fault is a pegate_field_id, or IN_RECORD and an offset. */
enum { IN_RECORD = 64 };

/* The bit at which each column starts. The rule's number comes first; a severity has two bits. */
enum { ROW_FIELD = 7, ROW_RELATION = 14, ROW_KINDS = 18, ROW_SEVERITIES = 23 };

enum {
#define FIELD(name) PEGATE_FIELD_##name
#define AT(offset) (IN_RECORD + (offset))
#define PEGATE_RULE(name, id, spec, windows, uefi, nx, kinds, field, relation)                     \
    ROW_OF_##name =                                                                                \
        PEGATE_RULE_##name | (field) << ROW_FIELD | RELATION_##relation << ROW_RELATION |          \
        KIND_##kinds << ROW_KINDS |                                                                \
        (SEVERITY_##spec | SEVERITY_##windows << 2 | SEVERITY_##uefi << 4 | SEVERITY_##nx << 6)    \
            << ROW_SEVERITIES,
#include <pegate/rules.def>
#undef PEGATE_RULE
#undef AT
#undef FIELD
};

/* The column that starts at bit `start`, and ends where the `next` one starts. */
#define ROW_COLUMN(row, start, next) ((row) % (UINT32_C(1) << (next)) >> (start))

static inline uint32_t row_severity(uint32_t row, uint32_t profile)
{
    return row >> ROW_SEVERITIES >> profile % 4 * 2 & 3;
}

#endif
