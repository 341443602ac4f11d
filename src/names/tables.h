/*
 * The name tables. They hold arrays rather than pointers, so that they need no relocations and stay
 * read-only in position-independent code. C lets a string fill its array and lose its NUL, so rows
 * add one of their own: a text that does not fit is then a compiler error.
 */
#ifndef PEGATE_NAMES_TABLES_H
#define PEGATE_NAMES_TABLES_H

#include "core/span/arith.h"

#include <pegate/names.h>

enum { SUBJECT_SIZE = 48, WANTED_SIZE = 104 };

/* A finding reads "<subject> is <found>, want <wanted>". */
typedef struct {
    char subject[SUBJECT_SIZE];
    char wanted[WANTED_SIZE]; /* {what it is} stands for the finding's `wanted` value */
    char reason[176];
    char fix[128];
    char effect[16]; /* as PEGATE_NAMES_RULE_EFFECT has it, or empty */
} rule_texts;

/* NULL for an unknown rule. */
const rule_texts *pegate_rule_texts(uint32_t rule);

/* pegate_name, for the sets whose values the file format defines. */
const char *pegate_constant_name(pegate_name_set set, uint32_t value);

const char *pegate_coff_relocation_name(uint32_t machine, uint32_t type);

#endif
